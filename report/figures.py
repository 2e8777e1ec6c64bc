"""The note's figures, drawn like the sheet: the shaft, its loading schemes, and hatched diagrams on one x scale."""

from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise
from math import isfinite

import numpy as np

from ..analysis.diagrams import Station
from ..analysis.quantity import UNITS
from ..analysis.statics import Load
from ..analysis.verification import Verification
from ..drawing.axis import Axis
from ..drawing.figures import cleared
from ..drawing.outline import Outline
from ..drawing.shapes import Arc, Box, Label, Line, Shape, Text, arrowhead, bounds, line, polar
from ..drawing.sheet import Item, View
from ..geometry.messages import Figures, Language, msg
from ..geometry.model import Shaft
from .formula import ENGLISH_SUBSCRIPTS, ENGLISH_SYMBOLS

WIDTH, TALLEST_SHAFT = 128.0, 30.0  # mm
TEXT = 2.8
LABELS_AT = -26.0  # x of the diagrams' names
LARGEST_S = 20.0


class Plate:
    """Rows under one another, from y = 0 downward."""

    def __init__(self, shaft: Shaft, checked: Verification, stations: list[Station], lang: Language) -> None:
        assert checked.loading
        self.shaft, self.checked, self.stations = shaft, checked, stations
        self.lang: Language = lang
        self.beam = checked.loading.cases[0].beam
        self.scale = min(WIDTH / shaft.length, TALLEST_SHAFT / shaft.largest_d * 1.6)
        self.points = sorted({load.at for load in (*self.beam.loads, *self.beam.reactions)})
        self.shapes: list[Shape] = []
        self.boxes: list[Box] = []
        self.y = self.guides_from = 0.0

    def label(self, text: str, places: list[tuple[float, float]]) -> None:
        """At the first place that no other label has. The tables hold whatever finds none."""
        for place in places:
            made = Text(Label(text, height=TEXT), place)
            left, bottom, right, top = box = bounds(made.points)
            if not any(
                left < c + 0.6 and right > a - 0.6 and bottom < d + 0.3 and top > b - 0.3 for a, b, c, d in self.boxes
            ):
                self.shapes.append(made)
                self.boxes.append(box)
                return

    def name(self, symbol: str, unit: str, y: float) -> None:
        base, _, script = (ENGLISH_SYMBOLS.get(symbol, symbol) if self.lang == "en" else symbol).partition("_")
        script = ENGLISH_SUBSCRIPTS.get(script, script) if self.lang == "en" else script
        tail = f", {UNITS[unit].text(self.lang)}" if unit else ""
        label = Label(base, lower=script, tail=tail) if script else Label(base + tail)
        self.shapes.append(Text(label, (LABELS_AT, y - 1.7), centred=False))
        self.boxes.append(bounds(self.shapes[-1].points))

    def outline(self) -> None:
        """With the checked sections' names over it."""
        r = self.shaft.largest_d / 2 * self.scale
        self.y -= 14 + r
        for item in Outline(self.shaft, Axis(self.scale)).items:
            self.shapes += [
                replace(s, pen="medium") if getattr(s, "pen", "") == "outline" else s
                for s in item.moved(0, self.y).shapes
            ]  # pyright: ignore
        for section in self.checked.sections:
            x, before = section.place.at * self.scale, len(self.shapes)
            self.label(section.name[:6], [(x, self.y + r + 3 + 3.6 * tier) for tier in range(3)])
            if isinstance(mark := self.shapes[-1], Text) and len(self.shapes) > before:
                self.shapes.append(
                    line((x, self.y + section.place.d / 2 * self.scale), (x, mark.at[1] - 0.7), pen="extension")
                )
        self.guides_from = self.y
        self.y -= r + 2

    def distances(self) -> None:
        self.y -= 6
        for low, high in pairwise(self.points):
            a, b = (low * self.scale, self.y), (high * self.scale, self.y)
            self.shapes += [line(a, b), *([arrowhead(a, b, 0.8), arrowhead(b, a, 0.8)] * (b[0] - a[0] > 6))]
            self.label(Figures(high - low, 4).text(self.lang), [((a[0] + b[0]) / 2, self.y + 0.8)])
        self.y -= 1

    def scheme(self, plane: int) -> None:
        """The beam in the x-y (1) or the x-z (2) plane, with its forces as they really point."""
        self.y -= 13
        y = self.y
        self.shapes.append(line((0, y), (self.shaft.length * self.scale, y), pen="outline"))
        self.shapes.append(
            Text(
                Label(msg("Plane x{axis}", axis="xyz"[plane]).text(self.lang), height=TEXT),
                (LABELS_AT, y - 1.4),
                centred=False,
            )
        )
        for name, reaction in zip("AB", self.beam.reactions, strict=True):
            x = reaction.at * self.scale
            self.shapes += [
                line((x, y), (x - 2, y - 3.5), (x + 2, y - 3.5), (x, y)),
                line((x - 3.5, y - 3.5), (x + 3.5, y - 3.5)),
            ]
            self.shapes += [line((x + u, y - 3.5), (x + u - 1, y - 4.7)) for u in (-2.4, -1, 0.4, 1.8, 3.2)]
            self.label(name, [(x - 5, y - 3.8)])
        for load in (*self.beam.reactions, *self.beam.loads):
            self._load(load, plane, y)
        self.y -= 8

    def _load(self, load: Load, plane: int, y: float) -> None:
        x, force, couple = load.at * self.scale, load.force[plane], load.moment[2] if plane == 1 else -load.moment[1]
        if abs(force) >= 0.05:
            foot, head = (x, y + 0.4), (x, y + 8)
            self.shapes += [
                line(foot, head, pen="medium"),
                arrowhead(head, foot) if force > 0 else arrowhead(foot, head),
            ]
            text = f"{Figures(abs(force), 3).text(self.lang)} {UNITS['N'].text(self.lang)}"
            half = Label(text, height=TEXT).width / 2 + 1
            self.label(text, [(x, y + 9), (x + half, y + 4.5), (x - half, y + 4.5)])
        if abs(couple) >= 0.005:
            ends = (200, 340) if couple > 0 else (340, 200)
            tip, before = polar((x, y), 4, ends[1]), polar((x, y), 4, ends[1] + (-35 if couple > 0 else 35))
            self.shapes += [Arc((x, y), 4, 200, 140), arrowhead(tip, before, 0.7)]
            self.label(f"{Figures(abs(couple), 3).text(self.lang)} {UNITS['N·m'].text(self.lang)}", [(x, y - 7.6)])
        if plane == 1 and abs(load.force[0]) >= 0.05:
            way = 1 if load.force[0] > 0 else -1
            self.shapes += [
                line((x, y + 1.6), (x + 8 * way, y + 1.6)),
                arrowhead((x + 8 * way, y + 1.6), (x, y + 1.6), 0.8),
            ]
            text = f"{Figures(abs(load.force[0]), 3).text(self.lang)} {UNITS['N'].text(self.lang)}"
            self.label(text, [(x + way * (Label(text, height=TEXT).width / 2 + 1.5), y + 3)])

    def diagram(
        self,
        symbol: str,
        unit: str,
        value: Callable[[Station], float],
        height: float,
        marked: list[float] | None = None,
    ) -> tuple[float, float]:
        """Hatched across the axis, with its values at the loads or at `marked`, and at its extremes.

        Returns the y of its axis and its millimetres per unit.
        """
        xs, values = [s.x * self.scale for s in self.stations], [value(s) for s in self.stations]
        top, bottom = max(*values, 0), min(*values, 0)
        factor = height / (top - bottom) if top - bottom > 1e-9 else 0.0
        base = self.y - 5 - top * factor
        ys = [base + v * factor for v in values]
        self.shapes += [
            line((xs[0], base), (xs[-1], base), pen="medium"),
            line((xs[0], base), *zip(xs, ys, strict=True), (xs[-1], base), pen="medium"),
        ]
        rulings = np.arange(xs[0] + 0.8, xs[-1], 1.6)
        self.shapes += [
            line((x, base), (x, y))
            for x, y in zip(rulings.tolist(), np.interp(rulings, xs, ys).tolist(), strict=True)
            if abs(y - base) > 0.2
        ]
        self.name(symbol, unit, base)
        wanted = [i for i, s in enumerate(self.stations) if s.x in (self.points if marked is None else marked)]
        extremes = [values.index(extreme) for extreme in (top, bottom) if extreme]
        said: dict[str, float] = {}
        order = (
            sorted(wanted, key=lambda i: values[i])
            if symbol == "S"
            else [*extremes, *sorted(wanted, key=lambda i: -abs(values[i]))]
        )
        for index in order:
            text = Figures(abs(values[index]), 4 if unit == "N·m" else 3).text(self.lang)
            level = [x for x, v in zip(xs, values, strict=True) if abs(v - values[index]) < 1e-9]
            if abs(values[index] * factor) < 0.01 or abs(said.get(text, -99) - xs[index]) < 12 + level[-1] - level[0]:
                continue
            said[text] = xs[index]
            x = (level[0] + level[-1]) / 2 if len(level) > 3 and marked is None else xs[index]
            if marked is not None:  # the sections stand too close for numbers beside the curve
                self.label(text, [(x, base - 1 - TEXT), (x, base - 2 - 2 * TEXT)])
                self.shapes.append(line((x, base - 0.7), (x, ys[index]), pen="medium"))
                continue
            self.label(
                text,
                [
                    self._beside(x + shift, Label(text, height=TEXT).width / 2, xs, ys, base, values[index])
                    for shift in (0, 5, -5)
                ],
            )
        self.y = base + bottom * factor - (7 if marked else 4.5 if bottom < 0 else 1)
        return base, factor

    @staticmethod
    def _beside(
        x: float, half: float, xs: list[float], ys: list[float], base: float, sign: float
    ) -> tuple[float, float]:
        """Clear of the curve, on the side of the value's sign."""
        near = [
            base,
            *(y for u, y in zip(xs, ys, strict=True) if abs(u - x) <= half),
            *np.interp([x - half, x + half], xs, ys).tolist(),
        ]
        return (x, max(near) + 1.1) if sign > 0 else (x, min(near) - 1 - TEXT)

    def view(self) -> View:
        guides = [
            Line(((x * self.scale, self.guides_from), (x * self.scale, self.y)), "extension") for x in self.points
        ]
        return View("main", tuple(cleared([Item("note", (*guides, *self.shapes))])))


def moment_figure(plate: Plate) -> View:
    plate.outline()
    plate.distances()
    plate.scheme(1)
    plate.diagram("M_в", "N·m", lambda s: s.moment_y, 14)
    plate.scheme(2)
    plate.diagram("M_г", "N·m", lambda s: s.moment_z, 14)
    plate.diagram("M", "N·m", lambda s: s.bending, 14)
    plate.diagram("T", "N·m", lambda s: abs(s.torque), 10)
    plate.diagram("M_экв", "N·m", lambda s: s.equivalent_moment, 14)
    return plate.view()


def shear_figure(plate: Plate) -> View:
    plate.outline()
    plate.diagram("Q_y", "N", lambda s: s.shear_y, 16)
    plate.diagram("Q_z", "N", lambda s: s.shear_z, 16)
    return plate.view()


def deflection_figure(plate: Plate) -> View:
    plate.outline()
    plate.diagram("f", "mm", lambda s: s.deflection, 22)
    return plate.view()


def strength_figure(plate: Plate, required: float) -> View:
    sections = plate.checked.sections
    plate.outline()
    plate.diagram("σ_E", "MPa", lambda s: s.stress, 24, [section.place.at for section in sections])
    least = min(section.s.value for section in sections)
    cap = max(LARGEST_S, 1.5 * least) if isfinite(least) else LARGEST_S
    base, factor = plate.diagram(
        "S", "", lambda s: min(s.s, cap), 30, [s.place.at for s in sections if s.s.value < cap]
    )
    right, y = plate.shaft.length * plate.scale, base + required * factor
    plate.shapes.append(line((0, y), (right + 3, y), pen="zone"))
    plate.shapes.append(Text(Label("[S]", height=TEXT), (right + 4, y - 1.2), centred=False))
    return plate.view()
