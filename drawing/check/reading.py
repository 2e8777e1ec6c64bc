"""What has been read off a sheet so far, and how numbers are read from its labels."""

import re
from collections import defaultdict
from dataclasses import dataclass, field
from math import dist

from ...geometry.fits import limits
from ...geometry.messages import msg
from ...geometry.standards import THREADS
from ..shapes import Label
from ..sheet import Item
from ..wording import REFERENCE
from .clashes import Fault, named
from .sizes import Path

NUMBER = r"-?\d+(?:[.,]\d+)?"
EXACT = 0.006  # mm


def numbers(text: str) -> list[float]:
    return [float(word.replace(",", ".")) for word in re.findall(NUMBER, text)]


def angle(text: str) -> float:
    return sum(part / 60**place for place, part in enumerate(numbers(text)))


def value_of(item: Item) -> float:
    text = item.words[0]
    return angle(text) if item.measure and item.measure.kind == "angle" else next(iter(numbers(text)), 0.0)


def drawn_size(item: Item) -> float:
    """What a dimension's points measure on paper."""
    assert item.measure
    kind, (first, second, *_) = item.measure.kind, item.measure.points
    return (
        dist(first, second)
        if kind in ("radius", "diameter")
        else abs(second[kind == "vertical"] - first[kind == "vertical"])
    )


@dataclass
class Reading:
    values: dict[Path, list[float]] = field(default_factory=lambda: defaultdict(list))
    faults: list[Fault] = field(default_factory=list)

    def give(self, path: Path, **values: float) -> None:
        for name, value in values.items():
            self.values[*path, name].append(value)

    def stray(self, item: Item) -> None:
        self.faults.append(("size-stray", msg("The sheet: the dimension {item} measures nothing.", item=named(item))))

    def wrong(self, item: Item) -> None:
        self.faults.append(("size-wrong", msg("The sheet: {item} does not agree with the part.", item=named(item))))

    def give_diameter(self, path: Path, item: Item, fit: str | None) -> None:
        """With its limits, or with its thread's pitch and field."""
        if not item.words[0].endswith(REFERENCE):
            self.give(path, d=value_of(item))
        if thread := re.fullmatch(rf"M({NUMBER})(?:×({NUMBER}))?-(\w+)", item.words[0]):
            pitch = numbers(thread[2])[0] if thread[2] else THREADS.band(value_of(item))["coarse"]
            self.give((*path, "thread"), pitch=pitch)
            if thread[3] != fit:
                self.wrong(item)
        else:
            self.require_limits(item, fit)

    def require_limits(self, item: Item, fit: str | None) -> None:
        """The label must state this field, by its name, by its deviations, or both."""
        label = item.texts[0].label
        name = re.match(rf"⌀?{NUMBER}([A-Za-z]+\d+)?", label.text)
        stated = _deviations(label)
        if not fit or re.fullmatch(rf"⌀?{NUMBER}\*\*", label.text):  # a size for reference may be bare
            agrees = not (name and name[1]) and stated is None
        else:
            expected = tuple(round(deviation / 1000, 4) for deviation in limits(value_of(item), fit))
            agrees = bool(name) and name[1] in (fit, None) and stated in (expected, None) and bool(name[1] or stated)
        if not agrees:
            self.wrong(item)


def _deviations(label: Label) -> tuple[float, float] | None:
    if "±" in label.text:
        half = numbers(label.text.partition("±")[2])[0]
        return half, -half
    if label.upper or label.lower:
        upper, lower = (next(iter(numbers(text)), 0.0) for text in (label.upper, label.lower))
        return upper, lower
    return None
