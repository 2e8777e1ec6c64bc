"""What the editor asks of the pipeline."""

import io
import json
import zipfile
from collections.abc import Callable
from concurrent.futures import BrokenExecutor
from contextlib import suppress
from dataclasses import replace
from typing import Any, Self

from ...geometry.findings import InputError, refuse
from ...geometry.messages import Language, msg
from ..decoding import decoded
from ..importing import imported_apart
from ..job_file import LARGEST_FILE, parse_job, toml_tables
from ..job_shape import job_shape
from ..kernel import use_one_core
from ..pipeline import FILES, build
from ..result import Result
from ..starters import template_text
from ..toml_repair import repaired
from ..typed_values import understood
from ..workers import one_worker

ARCHIVE = "shaft.zip"


def described(text: str) -> dict[str, Any]:
    """The text as valid TOML, and its tables for the forms; no tables if it cannot be parsed."""
    text, tables = repaired(text), None
    with suppress(InputError):
        tables = understood(toml_tables(text), job_shape(), (), [])
    # JSON has no NaN or infinity, so those go as text.
    return {"text": text, "tables": json.loads(json.dumps(tables, default=str), parse_constant=str)}


def opened(data: bytes, lang: Language) -> dict[str, Any]:
    if b"ISO-10303-21" in data[:1000]:
        made = imported_apart(data, "", lang)
        return described(made.text) | {"summary": [line.text(lang) for line in made.summary[:2]]}
    if len(data) > LARGEST_FILE:
        raise refuse(msg("it is larger than {size} MB. Is it the right file?", size=LARGEST_FILE / 1e6))
    return described(decoded(data))


class Workshop:
    def __init__(self) -> None:
        self.draughtsman = one_worker()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.draughtsman.shutdown(cancel_futures=True)

    def warm_up(self) -> None:
        with suppress(InputError):
            use_one_core()
            self.view(template_text("steps"), "ru", chosen=False, half=False)

    def _built(
        self,
        text: str,
        formats: str | None,
        lang: Language,
        chosen: bool,
        meanwhile: Callable[[Result], None] | None = None,
    ) -> Result:
        job = parse_job(text)
        sheet_lang = job.drawing.lang or (lang if chosen else "ru")
        try:
            return replace(
                build(job, None, formats, sheet_lang, draughtsman=self.draughtsman, meanwhile=meanwhile), lang=lang
            )
        except BrokenExecutor:
            self.draughtsman = one_worker()
            return replace(build(job, None, formats, sheet_lang), lang=lang)

    def view(self, text: str, lang: Language, chosen: bool, half: bool) -> dict[str, Any]:
        def mesh(result: Result) -> None:
            from .scene import meshes

            meshes(result.solid, result.shaft, half)

        result = self._built(text, "svg", lang, chosen, mesh)
        from .scene import scene

        return scene(result, result.files["drawing.svg"], lang, half)

    def file(self, text: str, name: str, lang: Language, chosen: bool) -> bytes:
        if name != ARCHIVE:
            kind = next(kind for kind, names in FILES.items() if name in names)
            return self._built(text, kind, lang, chosen).files[name]
        stream = io.BytesIO()
        with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr("job.toml", text)
            for inner, data in self._built(
                text, "assembly" if parse_job(text).mount else None, lang, chosen
            ).files.items():
                archive.writestr(inner, data)
        return stream.getvalue()
