"""What a batch has finished, so that an interrupted one goes on from there."""

import json
from contextlib import suppress
from dataclasses import asdict, replace
from pathlib import Path

from .summary import Outcome

JOURNAL = ".finished.jsonl"


class Journal:
    """A line for each built variant, with a digest of all that its files depend on."""

    def __init__(self, folder: Path) -> None:
        self.folder, self.file = folder, folder / JOURNAL
        self.entries: dict[str, tuple[str, Outcome]] = {}
        with suppress(OSError):
            for line in self.file.read_bytes().splitlines():
                with suppress(ValueError, TypeError):  # a line that was cut short
                    digest, values = json.loads(line)
                    outcome = Outcome(**values)
                    self.entries[outcome.name] = digest, replace(outcome, files=tuple(outcome.files))

    def finished(self, name: str, digest: str) -> Outcome | None:
        known, outcome = self.entries.get(name, ("", None))
        whole = outcome and outcome.files and all((self.folder / name / file).is_file() for file in outcome.files)
        return outcome if known == digest and whole else None

    def note(self, digest: str, outcome: Outcome) -> None:
        with suppress(OSError), self.file.open("a", encoding="ascii") as stream:
            stream.write("\n" + json.dumps([digest, asdict(outcome)]))
