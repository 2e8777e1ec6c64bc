"""Makes TOML of a file that was typed by hand or in a word processor. Lines keep their numbers, and comments stay."""

import json
import re

GAP = re.compile(r"\s+|#[^\n]*")
HEADER = re.compile(r"\[\[?[^\[\]\n#]*\]\]?")
KEY = re.compile(r"[^=\n#{}\[\],]+=")
STRING = re.compile(r'''"""(?:\\.|[^\\])*?"{3,5}|\'\'\'.*?'{3,5}|"(?:\\.|[^"\\\n])*"|'[^'\n]*\'''', re.DOTALL)
CURLY_STRING = re.compile(
    r"""(?:«((?:[^\n«»]|«[^\n«»]*+»){0,1000}+)»|["“”„‘’]([^\n]{0,1000}?)["“”’])(?=[^\S\n]*(?:[,;}\]#\n]|$))"""
)
SCALAR = re.compile(
    r"[-+]?(?:(?:0|[1-9](?:_?\d)*)(?:\.\d(?:_?\d)*)?(?:[eE][-+]?\d+)?|inf|nan)|0[xob][\da-fA-F_]+|true|false", re.ASCII
)
# Where an unquoted value ends. In an inline table, a comma between digits is a decimal one.
BARE = {
    "": re.compile(r"[^#\n]+"),
    "{": re.compile(r"(?:[^#\n,}]|(?<=\d),(?=\d))+"),
    "[": re.compile(r"[^#\n,\]]+"),
    ";": re.compile(r"[^#\n;\]]+"),
}
SEMICOLON_LIST = re.compile(r"""\[[^\[\]{}"'#;]{0,200};""")
INVISIBLE = re.compile("[\u200b\ufeff]")
LATIN_TWINS = str.maketrans("авсекмнорхту", "abcekmhopxty")
MOST_MARKS = 50_000  # a job with 200 of everything has under half as many
DEEP_KEY = re.compile(r"\.(?:[^.=,\n]++\.){50}")  # the parser's time grows as the square of a key's depth


def is_overgrown(text: str) -> bool:
    """Whether it holds far more keys and values than any job, and would only be slow to refuse."""
    text = re.sub(r"(?m)^[ \t]*+#.*", "", text)
    return sum(map(text.count, "=,;.[{")) > MOST_MARKS or bool(DEEP_KEY.search(text))


def _spaced(text: str) -> str:
    return re.sub(r"[^\S\n\t]", " ", text)


def _bare(text: str) -> str:
    value = text.rstrip()
    spelt = value if len(value) < 100 and SCALAR.fullmatch(value) else json.dumps(_spaced(value), ensure_ascii=False)
    return spelt + _spaced(text[len(value) :])


def _names(typed: str) -> str:
    """A key or a header. A name that TOML forbids is quoted, to be met with a suggestion like any misspelt one."""

    def name(found: re.Match[str]) -> str:
        latin = found[0].translate(LATIN_TWINS)
        return latin if re.fullmatch(r"[\w-]+", latin, re.ASCII) else f'"{found[0]}"'

    plain = _spaced(typed).lower()
    return plain if re.search("[\"']", plain) else re.sub(r"[\w-]++(?: ++[\w-]++)*+", name, plain)


def _value(text: str, at: int, inside: str) -> tuple[str, str]:
    """The value that starts here, as typed and as TOML."""
    if found := STRING.match(text, at):
        return found[0], found[0]
    if found := CURLY_STRING.match(text, at):
        return found[0], json.dumps(found[1] or found[2] or "", ensure_ascii=False)
    found = BARE[inside].match(text, at)
    if not found or found[0][0] in "\"'":  # an unclosed quote is for the parser to name
        return (found[0], found[0]) if found else (text[at], text[at])
    return found[0], _bare(found[0])


def repaired(text: str) -> str:
    """Valid TOML keeps its meaning, but for the letter case of keys. What cannot be mended is left as it is."""
    text = INVISIBLE.sub("", text).replace("\r\n", "\n").replace("\r", "\n").removesuffix("\x1a")
    if is_overgrown(text):
        return text
    pieces: list[str] = []
    opened = [""]  # the brackets around this place; ";" is a list parted by semicolons
    at, wants_value = 0, False
    while at < len(text):
        char, inside = text[at], opened[-1]
        in_list = inside in ("[", ";")
        typed = made = char
        if found := GAP.match(text, at):
            typed, made = found[0], found[0] if char == "#" else _spaced(found[0])
            wants_value = wants_value and "\n" not in typed
        elif inside and char in "]}":
            opened.pop()
            wants_value = False
        elif inside and char in (",", inside * (inside == ";")):
            made = ","
        elif wants_value or in_list:
            if char in "[{":
                opened.append(";" if SEMICOLON_LIST.match(text, at) else char)
            else:
                typed, made = _value(text, at, inside)
            wants_value = False
        elif found := (KEY if char != "[" else HEADER).match(text, at):
            typed, made, wants_value = found[0], _names(found[0]), char != "["
        elif found := BARE[""].match(text, at):
            typed = made = found[0]
        pieces.append(made)
        at += len(typed)
    return "".join(pieces)
