"""Spells text for a console whose code page lacks some of its signs, so that none turns into a question mark."""

import codecs
import io
import sys
import unicodedata

_LATIN = "a b v g d e yo zh z i y k l m n o p r s t u f kh ts ch sh shch ' y ' e yu ya"
_LETTERS = dict(zip("абвгдеёжзийклмнопрстуфхцчшщъыьэюя", _LATIN.split(), strict=True))
_SIGNS = {"·": "*", "×": "x", "±": "+/-", "°": " deg", "⌀": "dia ", "Ø": "dia ", "≥": ">=", "≤": "<=", "№": "No."}
_SIGNS |= dict.fromkeys("–—−", "-") | dict.fromkeys("«»“”„", '"') | dict.fromkeys("‘’", "'")
_SIGNS |= {"σ": "sigma", "τ": "tau", "ψ": "psi", "α": "alpha", "β": "beta", "δ": "delta", "µ": "u", "μ": "u"}
STAND_INS = _LETTERS | {letter.upper(): latin.capitalize() for letter, latin in _LETTERS.items()} | _SIGNS
HANDLER = "shaftcad-spell"


def _stand_in(sign: str) -> str:
    plain = STAND_INS.get(sign) or unicodedata.normalize("NFKD", sign).encode("ascii", "ignore").decode()
    return plain or sign.encode("ascii", "backslashreplace").decode()


def _spell(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    return "".join(map(_stand_in, error.object[error.start : error.end])), error.end


codecs.register_error(HANDLER, _spell)


def spelt(text: str, encoding: str) -> str:
    """The text as it will show; a table needs that before it measures its columns."""
    return text.encode(encoding, HANDLER).decode(encoding)


def spell_standard_streams() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=HANDLER)
