"""A quantity's working as typeset mathematics: formula, numbers put in, result. Both writers draw this one tree."""

import ast
import re
from collections.abc import Callable
from dataclasses import dataclass
from math import floor, isfinite, log10

from ..analysis.quantity import UNITS, Quantity, derive
from ..analysis.reliability import shown_probability
from ..geometry.messages import Language, number

MOST_DECIMALS = {"N": 1, "N·m": 2, "h": 0}  # so that what is zero but for rounding prints as zero
FIGURES = {"mm³": 5, "mm⁴": 6}  # where the usual four would end a modulus in a false zero
FUNCTION_NAMES = {"ru": {"tan": "tg", "atan": "arctg", "Phi": "Φ"}, "en": {"atan": "arctan", "Phi": "Φ"}}
# Subscripts that abbreviate Russian words, and what stands for them in an English note.
ENGLISH_SUBSCRIPTS = {
    "в": "u", "г": "h", "т": "y", "т2": "y2", "п": "b", "к": "w", "бп": "sb", "бк": "sw", "б": "s", "р": "w",
    "см": "cr", "ср": "s", "зат": "t", "зав": "t", "эк": "eq", "экв": "eq", "-1д": "-1d", "кр": "cr",
    "в1": "v1", "в2": "v2", "г1": "h1", "г2": "h2", "ст": "hub", "пр": "red",
}  # fmt: skip
ENGLISH_SYMBOLS = {"M_в": "M_v", "K_т": "K_t", "K_п": "K_o", "D_ср": "D_m", "K_р": "K_d", "T_р": "T_d"}


class Fixed(Quantity):
    """Rounded already, as a table shows it, and so printed as it stands."""


class Chance(Quantity):
    """A probability, which is printed rounded down."""


@dataclass(frozen=True)
class Word:
    text: str
    italic: bool = False


@dataclass(frozen=True)
class Script:
    base: "Row"
    script: "Row"
    raised: bool


@dataclass(frozen=True)
class Fraction:
    over: "Row"
    under: "Row"


@dataclass(frozen=True)
class Root:
    body: "Row"
    degree: str = ""


@dataclass(frozen=True)
class Brackets:
    body: "Row"
    signs: str = "()"


Node = Word | Script | Fraction | Root | Brackets
Row = tuple[Node, ...]


def symbol(name: str, lang: Language) -> Row:
    """From "K_σD"; a ratio of two such is a symbol too."""
    if "/" in name:
        over, under = name.split("/")
        return (Fraction(symbol(over, lang), symbol(under, lang)),)
    base, _, script = (ENGLISH_SYMBOLS.get(name, name) if lang == "en" else name).partition("_")
    script = (ENGLISH_SUBSCRIPTS.get(script, script) if lang == "en" else script).replace("-", "−")
    letters = (Word(base, italic=bool(re.fullmatch(r"[A-Za-zΣ]{1,2}", base))),)
    return (Script(letters, (Word(script),), raised=False),) if script else letters


def rounded(value: float, figures: int, most_decimals: int = 12) -> float:
    if not value or not isfinite(value):
        return value
    # The nudge rounds a half away from zero, as people do, whatever its binary digits.
    return round(value * (1 + 1e-14), min(figures - 1 - floor(log10(abs(value))), most_decimals)) + 0.0


def result_of(quantity: Quantity, value: float | None = None, extra: int = 0) -> float:
    """As it is printed: four figures; three for a computed factor, five for a modulus. The job's are kept."""
    if isinstance(quantity, Fixed):
        return quantity.value
    if isinstance(quantity, Chance):
        return shown_probability(quantity.value if value is None else value).value
    if quantity.source == "job" and not quantity.formula:
        return rounded(quantity.value, 7)
    figures = extra + (3 if quantity.formula and not quantity.unit else FIGURES.get(quantity.unit, 4))
    return rounded(quantity.value if value is None else value, figures, MOST_DECIMALS.get(quantity.unit, 12))


def _decimals(value: float) -> int:
    """As many as are not rounding noise."""
    if not isfinite(value) or abs(value) < 1e-10:
        return 0
    return 14 if abs(value) < 1e-4 else min(10, max(13 - floor(log10(abs(value))), 0))


def spelt(value: float, lang: Language) -> str:
    return number(value, lang, _decimals(value)).replace("-", "−") if isfinite(value) else "−" * (value < 0) + "∞"


def with_unit(value: float, unit: str, lang: Language) -> str:
    return spelt(value, lang) + (unit if unit in ("", "°") else "\u00a0" + UNITS[unit].text(lang))


def put_in(quantity: Quantity, extra: int) -> dict[str, float]:
    """The inputs, to as few figures as still give the printed result on a calculator."""
    values: dict[str, float] = {}
    for figures in range(6 if any(isinstance(given, Chance) for given in quantity.inputs.values()) else 4, 13):
        values = {
            name: given.value
            if isinstance(given, Fixed)
            else rounded(given.value, max(figures, FIGURES.get(given.unit, 0)))
            for name, given in quantity.inputs.items()
        }
        values = {name: round(value, _decimals(value)) for name, value in values.items()}
        again = derive("", quantity.formula, **{name: Quantity("", value) for name, value in values.items()})
        if result_of(quantity, again.value, extra) == result_of(quantity, None, extra):
            break
    return values


def in_symbols(quantity: Quantity, lang: Language) -> list[Row]:
    """The formula alone."""
    typesetter = _Typesetter(lambda name: symbol(quantity.inputs[name].symbol, lang), lang)
    return [symbol(quantity.symbol, lang), typesetter.row(ast.parse(quantity.formula, mode="eval").body)]


def working(quantity: Quantity, lang: Language, extra: int = 0) -> list[Row]:
    """The sides of one chain of equalities, with `extra` more figures than usual."""
    sides = [symbol(quantity.symbol, lang)]
    if quantity.formula:
        tree, values = ast.parse(quantity.formula, mode="eval").body, put_in(quantity, extra)

        def numbers(name: str) -> Row:
            shown = (Word(spelt(values[name], lang) + "°" * (quantity.inputs[name].unit == "°")),)
            return (Brackets(shown),) if values[name] < 0 else shown

        sides = in_symbols(quantity, lang)
        if not isinstance(tree, ast.Name):
            sides.append(_Typesetter(numbers, lang).row(tree))
    value = result_of(quantity, None, extra)
    return [*dict.fromkeys(sides), (Word(with_unit(value, quantity.unit, lang)),)]


@dataclass(frozen=True)
class _Typesetter:
    name: Callable[[str], Row]
    lang: Language

    def row(self, node: ast.expr) -> Row:
        if isinstance(node, ast.Name):
            return (Word("π", italic=True),) if node.id == "pi" else self.name(node.id)
        if isinstance(node, ast.Constant) and isinstance(node.value, int | float):
            return (Word(spelt(node.value, self.lang)),)
        if isinstance(node, ast.UnaryOp):
            return (Word("−"), *self._factor(node.operand))
        if isinstance(node, ast.Call) and isinstance(node.func, ast.Name):
            return self._call(node.func.id, node.args[0])
        assert isinstance(node, ast.BinOp)
        if isinstance(node.op, ast.Div):
            if isinstance(node.left, ast.UnaryOp):
                return (Word("−"), Fraction(self.row(node.left.operand), self.row(node.right)))
            return (Fraction(self.row(node.left), self.row(node.right)),)
        if isinstance(node.op, ast.Pow):
            base = self.row(node.left)
            bare = len(base) == 1 and not isinstance(base[0], Fraction)
            numeric = not any(isinstance(part, ast.Name) for part in ast.walk(node.right))
            power = (Word(ast.unparse(node.right).replace(" ", "")),) if numeric else self.row(node.right)
            return (Script(base if bare else (Brackets(base),), power, raised=True),)
        if isinstance(node.op, ast.Mult):
            return (*self._factor(node.left), Word("·"), *self._factor(node.right))
        if isinstance(node.op, ast.Sub):
            return (*self.row(node.left), Word(" − "), *self._factor(node.right))
        return (*self.row(node.left), Word(" + "), *self.row(node.right))

    def _factor(self, node: ast.expr) -> Row:
        is_sum = isinstance(node, ast.BinOp) and isinstance(node.op, ast.Add | ast.Sub)
        return (Brackets(self.row(node)),) if is_sum else self.row(node)

    def _call(self, name: str, argument: ast.expr) -> Row:
        body = self.row(argument)
        if name in ("sqrt", "cbrt"):
            return (Root(body, "3" * (name == "cbrt")),)
        if name == "abs":
            return (Brackets(body[0].body if len(body) == 1 and isinstance(body[0], Brackets) else body, "||"),)
        if len(body) == 1 and isinstance(body[0], Brackets):
            body = body[0].body
        if isinstance(argument, ast.Constant):
            body = (Word(f"{argument.value}°"),)
        return Word(FUNCTION_NAMES[self.lang].get(name, name)), Brackets(body)
