"""Puts the page together: view.html with everything inside it, or the editor with its scripts beside it."""

import json
from html import escape
from importlib.util import find_spec
from pathlib import Path
from string import Template
from typing import TYPE_CHECKING

from ...geometry.messages import Language
from .words import words

if TYPE_CHECKING:
    from ..result import Result

STATIC = Path(__file__).with_name("static")
VIEWER = ("plotly.min.js", "dom.js", "solids.js", "model.js", "sheet.js", "diagrams.js", "viewer.js")
EDITOR = (*VIEWER, "form.js", "session.js", "editor.js")
# Plotly compiles its WebGL helpers at run time, and styles its elements inline.
POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data: blob:; script-src {scripts} 'unsafe-eval'"


def script_path(name: str) -> Path:
    """Plotly's comes from its package, found without the cost of importing it."""
    if name != "plotly.min.js":
        return STATIC / name
    spec = find_spec("plotly")
    assert spec and spec.origin
    return Path(spec.origin).with_name("package_data") / name


def _static(name: str) -> str:
    return script_path(name).read_text(encoding="utf-8")


def _page(**parts: str) -> str:
    return Template(_static("page.html")).substitute(style=_static("page.css"), **parts)


def view_html(result: "Result", svg: bytes, lang: Language) -> bytes:
    from .scene import scene

    data = {"lang": lang, "words": words(lang), "scene": scene(result, svg, lang)}
    # With no "<" in it, nothing that the user wrote can end the script.
    embedded = json.dumps(data, ensure_ascii=False, separators=(",", ":")).replace("<", "\\u003c")
    scripts = (*map(_static, VIEWER), f"showAlone({embedded})")
    page = _page(
        lang=lang,
        title=escape(result.shaft.part.name or "shaftcad"),
        policy=POLICY.format(scripts="'unsafe-inline'"),
        editor="",
        scripts="\n".join(f"<script>{script}</script>" for script in scripts),
    )
    return page.encode("utf-8", "replace")


def editor_html(lang: Language, chosen: bool) -> str:
    return _page(
        lang=lang,
        title="shaftcad",
        policy=POLICY.format(scripts="'self'") + "; connect-src 'self'",
        editor=Template(_static("editor.html")).substitute(chosen=lang * chosen),
        scripts="\n".join(f'<script src="/static/{name}"></script>' for name in EDITOR),
    )
