"""A computed value that remembers its formula and what was put in, so that a note can print the working."""

import math
from dataclasses import dataclass, field
from functools import cache
from types import CodeType

from ..geometry.messages import msg

UNITS = {
    "mm": msg("mm"),
    "mm²": msg("mm²"),
    "mm³": msg("mm³"),
    "mm⁴": msg("mm⁴"),
    "µm": msg("µm"),
    "kg": msg("kg"),
    "kg/m³": msg("kg/m³"),
    "kg·µm": msg("kg·µm"),
    "kg·µm²": msg("kg·µm²"),
    "m": msg("m"),
    "m/s²": msg("m/s²"),
    "N": msg("N"),
    "N·m": msg("N·m"),
    "MPa": msg("MPa"),
    "kW": msg("kW"),
    "rpm": msg("rpm"),
    "h": msg("h"),
    "million": msg("million rev."),
    "rad": msg("rad"),
    "µrad": msg("µrad"),
    "°/m": msg("°/m"),
}
# Formulas are Python expressions over these names and their inputs. Angles are in degrees.
FUNCTIONS = {
    "__builtins__": {},
    "pi": math.pi,
    "sqrt": math.sqrt,
    "cbrt": math.cbrt,
    "abs": abs,
    "lg": math.log10,
    "Phi": lambda quantile: math.erfc(-quantile / math.sqrt(2)) / 2,  # the normal distribution
    "sin": lambda angle: math.sin(math.radians(angle)),
    "cos": lambda angle: math.cos(math.radians(angle)),
    "tan": lambda angle: math.tan(math.radians(angle)),
    "atan": lambda ratio: math.degrees(math.atan(ratio)),
}


@dataclass(frozen=True)
class Quantity:
    symbol: str  # "K_σD": what follows the underscore is a subscript
    value: float
    unit: str = ""
    source: str = ""  # the table or the formula's number
    formula: str = ""
    inputs: "dict[str, Quantity]" = field(default_factory=dict, compare=False)


@cache
def _compiled(formula: str) -> CodeType:
    return compile(formula, "<formula>", "eval")


def derive(symbol: str, formula: str, unit: str = "", source: str = "", /, **inputs: Quantity) -> Quantity:
    """Evaluates one of our own formulas, never a user's text. A division by zero gives an unbounded value."""
    try:
        value = eval(_compiled(formula), FUNCTIONS, {name: given.value for name, given in inputs.items()})
    except (ZeroDivisionError, OverflowError):
        value = math.inf
    return Quantity(symbol, value, unit, source, formula, inputs)
