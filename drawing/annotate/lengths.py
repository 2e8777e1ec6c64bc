"""The lengths stacked under the view. They run from the end faces in turning order, and never close a chain."""

from collections.abc import Sequence
from dataclasses import dataclass

import shapely

from ...geometry.model import TOUCH, Step, rise
from ..axis import Stretch
from ..collisions import DIMENSION, EXTENSION, LEADER, ONWARD, RESERVE, Element
from ..sheet import Item
from ..style import STYLE
from .linear import ARROWS_INSIDE_FROM, OUTSIDE_ARROW, Span, linear
from .play import SEATS, Pair, chains_of, swamping
from .scene import Scene

FAR = 1000.0
SHORT, ROOMY = 11.0, 25.0
LONG = 5.0  # diameters
ZONE_RANKS = {"guide": 1, "free": 3}  # of zones of one diameter, the last is left without a length
ONE_ROW = 21.0  # from the outline to a dimension line, past a frame and the dimension's number
UNDER_OTHERS = 2.5  # between a number and the annotation over it


@dataclass(frozen=True)
class Stack:
    """Dimensions that take whatever level is free once everything nearer the part is placed."""

    spans: list[Span]

    @property
    def rays(self) -> list[Element]:
        """Their extension lines, reserved to any length."""
        ends = dict.fromkeys(point for span in self.spans for point in (span.first, span.second))
        return [(x, y, x, -FAR, EXTENSION) for x, y in ends]

    def reserved(self, scene: Scene) -> list[Element]:
        """Where the dimensions stand with one row of frames inside them. What enters there makes the view taller."""
        spans = [(span.ends[0][0], span.ends[1][0]) for span in sorted(self.spans, key=lambda span: span.length)]

        def over(rows: list[tuple[float, float, float]], low: float, high: float) -> list[float]:
            return [level for a, b, level in rows if a < high - 0.01 and b > low + 0.01]

        nearest: list[tuple[float, float, float]] = []
        for low, high in spans:
            first = scene.outline.height(low + 0.01, high - 0.01) + ONE_ROW - STYLE.line_pitch
            nearest.append((low, high, max([first, *over(nearest, low, high)]) + STYLE.line_pitch))
        farthest: list[tuple[float, float, float]] = []
        for low, high in reversed(spans):
            farthest.append(
                (low, high, min([nearest[-1][2] + STYLE.line_pitch, *over(farthest, low, high)]) - STYLE.line_pitch)
            )
        return [(a + 2, 5.5 - level, b - 2, -FAR, RESERVE) for a, b, level in farthest]

    def draw(self, scene: Scene, placed: list[Element]) -> list[Item]:
        taken = [(min(a, c), max(a, c), -min(b, d), kind) for a, b, c, d, kind in placed if kind != ONWARD]
        places: list[tuple[Span, float]] = []
        levels: list[tuple[float, float, float]] = []
        for span in sorted(self.spans, key=lambda span: span.length):
            low, high = span.ends[0][0], span.ends[1][0]
            text_at = span.middle if span.holds_text else span.outside(-1 if abs(low) < 0.01 else 1)
            beyond = OUTSIDE_ARROW * (span.length < ARROWS_INSIDE_FROM)
            left, right = min(low - beyond, text_at - span.width / 2), max(high + beyond, text_at + span.width / 2)
            headroom = span.label.lift + span.label.ascent
            need = [scene.outline.height(left + 0.01, right - 0.01) + STYLE.first_line]
            need += [
                far + (7 if kind == DIMENSION else headroom + UNDER_OTHERS + 2.5 * (kind == LEADER))
                for a, b, far, kind in taken
                if a < right + 1 and b > left - 1
            ]
            need += [far + STYLE.line_pitch for a, b, far in levels if a < right - 0.01 and b > left + 0.01]
            levels.append((left, right, max(need)))
            places.append((span, text_at))
        rows = [(span, text_at, far) for (span, text_at), far in zip(places, _evenly(levels), strict=True)]
        pieces = (linear(span, -far, _aside(span, text_at, far, rows), 0) for span, text_at, far in rows)
        return [item for piece in pieces for item in piece.draw()]


def _evenly(rows: list[tuple[float, float, float]]) -> list[float]:
    """Each size one pitch inside the longer ones over it, so that no row is left empty. The shortest comes first."""
    outermost, done = max((level for _, _, level in rows), default=0), list[tuple[float, float, float]]()
    for left, right, _ in reversed(rows):
        over = (level - STYLE.line_pitch for a, b, level in done if a < right - 0.01 and b > left + 0.01)
        done.append((left, right, min(over, default=outermost)))
    return [level for _, _, level in reversed(done)]


def _aside(span: Span, text_at: float, level: float, rows: list[tuple[Span, float, float]]) -> float:
    """Moves a number out from under the end of an extension line, which would seem to point at it."""
    ends = [u for other, _, far in rows if 0 < level - far < 1.5 * STYLE.line_pitch for u, _ in other.ends]
    half = span.width / 2 + 1.2
    clear = [u + way * half for u in ends for way in (1, -1)] if span.holds_text else []
    inside = (u for u in clear if abs(u - span.middle) <= span.length / 2 - half - STYLE.arrow)
    free = (u for u in (text_at, *inside) if all(abs(u - end) > half - 0.01 for end in ends))
    return min(free, key=lambda u: abs(u - text_at), default=text_at)


def span_between(scene: Scene, low: float, high: float) -> Span:
    (a, a_top), (b, b_top) = scene.outline.rim(low), scene.outline.rim(high)
    return Span((a, -a_top), (b, -b_top), False, scene.wording.size(high - low), high - low)


def _own_length(scene: Scene, step: Step) -> bool:
    """Whether the step's length matters in itself, and is not just what two turning lengths leave."""
    hardened = step.zone is not None and step.zone.length == step.length
    through = step.spline is not None and step.spline.cutter_d is None
    return hardened or (step.length * scene.sheet_scale >= SHORT and bool(step.gear or step.cone or through))


def _zone_rank(scene: Scene, step: Step) -> tuple[bool, bool, int]:
    return step.role != "bearing", not _own_length(scene, step), ZONE_RANKS.get(step.role, 2)


def _stacks(scene: Scene, ends: Stretch) -> bool:
    """A length that has room on the main view stays there, where the turner looks for it."""
    holder = scene.letters.holder(*ends)
    moves = (ends[1] - ends[0]) * scene.sheet_scale < ROOMY and not (holder and holder.top_only)
    return scene.owns(*ends) if moves else not scene.outline.close_up


def step_lengths(scene: Scene, more: Sequence[Span] = ()) -> Stack:
    spans = [*(span_between(scene, *ends) for ends in turning_lengths(scene)[0] if _stacks(scene, ends)), *more]
    for step in scene.shaft.steps:
        if step.spline and step.spline.cutter_d and scene.owns(step.x, step.end):
            x, y = scene.outline.rim(step.edge(step.spline.open))
            at = step.inward(step.spline.open, step.spline.length)
            end = scene.outline.point((at, -step.d / 2))
            if scene.outline.window.contains(shapely.Point(end)):  # in a cut-out only the root shows where they end
                end = scene.outline.point((at, -step.spline.inner_d / 2))
            spans.append(Span((x, -y), end, False, scene.wording.size(step.spline.length), step.spline.length))
    return Stack(spans)


def turning_lengths(scene: Scene) -> tuple[list[Stretch], list[Stretch]]:
    """Those for the stack, and the steps' own lengths that are too short to hold their numbers there."""
    steps = scene.shaft.steps
    stations = [*(step.x for step in steps), scene.shaft.length]
    last = len(steps)
    thickest = max(range(last), key=lambda i: (steps[i].d, steps[i].role in ("free", "collar"), steps[i].length))
    lines = {i for i in range(1, last) if rise(steps, i, "left") == 0 and not (steps[i].cone or steps[i - 1].cone)}
    from_ends = [(0, i) if i <= thickest else (i, last) for i in range(1, last)]

    def dispensable(pair: Pair) -> tuple[bool, bool, float]:
        """Without this size, the step just outside its inner end becomes the open link; a free step suits best."""
        outer = steps[pair[1] - 1] if pair[0] == 0 else steps[pair[0]]
        only_a_line = rise(steps, pair[1] if pair[0] == 0 else pair[0], "left") == 0
        return only_a_line, outer.role in ("free", "collar") or not outer.main, stations[pair[1]] - stations[pair[0]]

    # Where only the fit changes there is no face to measure from. Such a line gets its place last, by a zone's length.
    zones = [(i, i + 1) for i in range(last) if lines & {i, i + 1}]
    zones.sort(key=lambda pair: _zone_rank(scene, steps[pair[0]]))
    wanted = [(0, last), *((i, i + 1) for i in range(last) if _own_length(scene, steps[i]) and (i, i + 1) not in zones)]
    if (thickest, thickest + 1) in wanted and thickest + 2 < last:
        # The open link then passes to the next step. If that is a seat, a free step behind it can take its place.
        seat, behind = steps[thickest + 1 : thickest + 3]
        wanted += [(thickest + 1, thickest + 2)] * (
            seat.role in SEATS and behind.role == "free" and thickest + 2 not in lines
        )
    rest = sorted((pair for pair in from_ends if not lines & {*pair}), key=dispensable) + zones
    long = [(i, i + 1) for i, step in enumerate(steps) if step.role == "free" and step.length > LONG * step.d]
    tried: list[tuple[float, list[Pair]]] = []
    while True:  # the step that is swamped worst gets its own length, and passes the play on
        # A long free step is the first to give up its own length, if the others leave none to spare.
        sizes = _independent(sorted(wanted, key=long.__contains__) + rest, last)
        chains = (((i, i + 1), chain) for i, chain in enumerate(chains_of(sizes)))
        excesses = {pair: swamping(scene, pair[0], chain) - 1 for pair, chain in chains if pair not in sizes}
        tried.append((sum(max(excess, 0) for excess in excesses.values()), sizes))
        if not (swamped := [pair for pair, excess in excesses.items() if excess > 0 and pair not in wanted]):
            break
        wanted.append(max(swamped, key=excesses.__getitem__))
    # Where no step can take the play, passing it on only adds to it.
    _, sizes = min(tried, key=lambda each: each[0])
    spans, short = [], []
    for low, high in sizes:
        ends = stations[low], stations[high]
        on_paper = scene.outline.x(ends[1]) - scene.outline.x(ends[0])
        # A view of the top alone has no stack, and takes what would be short on the main view.
        is_short = ((ends[1] - ends[0]) * scene.sheet_scale if scene.outline.top_only else on_paper) < SHORT
        (short if is_short and (low, high) in wanted[1:] + zones else spans).append(ends)
    return spans, short


def _independent(pairs: list[Pair], last: int) -> list[Pair]:
    """Without the sizes that follow from those before them."""
    group, found = list(range(last + 1)), []
    for low, high in pairs:
        if group[low] != group[high]:
            group = [group[low] if member == group[high] else member for member in group]
            found.append((low, high))
    return found


def interleaves(scene: Scene, low: float, high: float) -> bool:
    """Whether a size would cross a turning length: neither holds the other, yet they overlap."""
    low, high = sorted((low, high))
    pairs = ((a + TOUCH, b - TOUCH) for a, b in turning_lengths(scene)[0])
    return any(a < low < b < high - 2 * TOUCH or low + 2 * TOUCH < a < high < b for a, b in pairs)
