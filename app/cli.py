"""The command line. Exit status: 0, all checks hold; 1, a check fails; 2, bad input, and nothing is touched."""

import gc
import os
import sys
from collections.abc import Callable
from contextlib import nullcontext
from itertools import pairwise
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from ..geometry.findings import InputError
from ..geometry.messages import Language, Message, msg
from .language import system_language
from .spelling import spell_standard_streams

if TYPE_CHECKING:
    from .job import Job


def _asked_language(arguments: list[str]) -> Language | None:
    """Found before the arguments are parsed, because the help is translated too."""
    words = [piece for word in arguments for piece in (word.split("=", 1) if word.startswith("--lang=") else [word])]
    asked = [value for flag, value in pairwise(words) if flag == "--lang"]
    return None if not asked else "ru" if asked[-1] == "ru" else "en"


def _vetted(file: Path) -> "Job":
    """A command calls this first, so that a mistake need not wait for its other imports."""
    from .job_file import load_job

    job = load_job(file)
    if job.step:
        from .vetting import vetted_shaft

        with job.source.named():
            vetted_shaft(job)
    return job


def commands(asked: Language | None, whole_process: bool = False) -> click.Group:
    """`whole_process`: nothing else runs in this process, so a command may start workers."""
    lang = asked or system_language()

    def say(message: Message) -> str:
        return message.text(lang)

    language = click.option(
        "--lang", type=click.Choice(["ru", "en"]), expose_value=False, help=say(msg("Language of messages and sheets."))
    )

    @click.group(
        help=say(msg("From a job file to a shaft's solid, its strength check and its working drawing.")),
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    @click.version_option(package_name="shaftcad")
    @language
    def shaftcad() -> None:
        pass

    def command(name: str, summary: Message) -> Callable[[Callable[..., Any]], click.Command]:
        return lambda function: shaftcad.command(name, help=say(summary), short_help=say(summary))(language(function))

    job = click.argument("job", type=click.Path(path_type=Path, readable=False))
    new_file = click.option(
        "-o", "--out", type=click.Path(path_type=Path), required=True, help=say(msg("The job file to write."))
    )
    formats = click.option("--formats", metavar="LIST", help=say(msg("Only these files, such as step,dxf,json.")))

    folder = click.option(
        "-o",
        "--out",
        type=click.Path(path_type=Path, readable=False),
        default="out",
        show_default=True,
        help=say(msg("The folder to write into.")),
    )

    @command("build", msg("Write the model, the drawing and the results."))
    @job
    @folder
    @formats
    def build(job: Path, out: Path, formats: str | None) -> bool:
        loaded = _vetted(job)
        from .pipeline import build
        from .workers import cores, one_worker

        with one_worker() if whole_process and cores() > 1 else nullcontext() as draughtsman:
            result = build(loaded, out, formats, asked, draughtsman=draughtsman)
        from .console import print_verdict, terminal

        print_verdict(result, terminal())
        print(say(msg("Written to {folder}: {names}", folder=out, names=tuple(result.files))))
        return result.ok

    @command("check", msg("Check the shaft and print the verdict."))
    @job
    @click.option("--json", "as_json", is_flag=True, help=say(msg("Print result.json instead of tables.")))
    @click.option("--compare", is_flag=True, help=say(msg("Show S by all the fatigue methods side by side.")))
    def check(job: Path, as_json: bool, compare: bool) -> bool:
        loaded = _vetted(job)
        from .pipeline import check

        result = check(loaded, asked)
        if as_json:
            click.echo(result.to_json(compare).encode("utf-8"), nl=False)  # JSON is UTF-8 on any console
        else:
            from .console import print_comparison, print_tables, print_verdict, terminal

            print_tables(result, terminal())
            if compare:
                print_comparison(result, terminal())
            print_verdict(result, terminal())
        return result.ok

    @command("design", msg("Lay out the steps, and write a job file to edit."))
    @job
    @new_file
    @click.option("--optimise", "--optimize", is_flag=True, help=say(msg("Find the lightest shaft that passes.")))
    def design(job: Path, out: Path, optimise: bool) -> bool:
        from .console import print_findings, terminal
        from .designing import design_job

        made = design_job(job, out, optimise, asked)
        print_findings(made.findings, terminal(), lang)
        for line in (*made.summary, msg("Written to {file}.", file=out)):
            print(say(line))
        return made.ok

    @command("batch", msg("Build many shafts: job files, or a table of variants."))
    @click.argument("inputs", nargs=-1, required=True, type=click.Path(path_type=Path, readable=False))
    @folder
    @formats
    @click.option("--template", type=click.Path(path_type=Path), help=say(msg("The job that a table's columns alter.")))
    @click.option("--workers", type=click.IntRange(1, 60), help=say(msg("How many at once; else one to a core.")))
    def batch(inputs: list[Path], out: Path, formats: str | None, template: Path | None, workers: int | None) -> bool:
        from .batch.running import build_batch
        from .batch.showing import print_outcomes, progress_bar

        with progress_bar() as progress:
            outcomes = build_batch(inputs, out, formats, asked, template, workers, progress)
        print_outcomes(outcomes, out, lang)
        return all(outcome.ok for outcome in outcomes)

    @command("import", msg("Recover a job file from a shaft's STEP model."))
    @click.argument("file", type=click.Path(path_type=Path, readable=False))
    @new_file
    def import_(file: Path, out: Path) -> bool:
        from .importing import import_step

        made = import_step(file, out, asked, apart=whole_process)
        from .console import print_findings, terminal

        print_findings(made.findings, terminal(), lang)
        print(*map(say, (*made.summary, msg("Written to {file}.", file=out))), sep="\n")
        return made.ok

    @command("schema", msg("Print the JSON Schema of a job file."))
    def schema() -> None:
        from .schema import schema_text

        click.echo(schema_text().encode("utf-8"), nl=False)

    @command("serve", msg("Open the editor in a browser."))
    @click.argument("job", type=click.Path(path_type=Path, readable=False), required=False)
    @click.option("--port", type=click.IntRange(0, 65535), help=say(msg("Without it, 8765 or any free one.")))
    @click.option("--browser/--no-browser", default=True, help=say(msg("Whether to open the browser.")))
    def serve(job: Path | None, port: int | None, browser: bool) -> None:
        from .page.server import serve

        serve(job, port, browser, asked)

    @command("new", msg("Start a job file from a template."))
    @click.argument("template", required=False)
    @click.option("-o", "--out", type=click.Path(path_type=Path), help=say(msg("The job file to write.")))
    @click.option("--list", "listing", is_flag=True, help=say(msg("Only list the templates.")))
    def new(template: str | None, out: Path | None, listing: bool) -> None:
        from .starters import TEMPLATES, new_job

        if not listing:
            print(say(msg("Written to {file}.", file=new_job(template, out))))
        if listing or not template:
            print(say(msg("Templates:")), *(f"  {name:20}{say(text)}" for name, text in TEMPLATES.items()), sep="\n")

    return shaftcad


def run(arguments: list[str], whole_process: bool = False) -> int:
    spell_standard_streams()
    asked = _asked_language(arguments)
    try:
        outcome = commands(asked, whole_process).main(arguments, "shaftcad", standalone_mode=False)
    except InputError as error:
        # Not click.echo, which sends UTF-8 to an ASCII console.
        print(error.text(asked or system_language()), file=sys.stderr)
        return 2
    except click.ClickException as error:
        error.show()
        return 2
    except click.Abort:
        return 130
    return int(outcome is False)


def main() -> None:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # our arrays are small, and idle threads spin
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "__all__")  # looking for them reads every installed package
    gc.set_threshold(100_000)  # imports make objects by the million, and free none
    status = run(sys.argv[1:], whole_process=True)
    gc.freeze()  # or the way out would search them all for cycles
    sys.exit(status)
