"""Mohr's integrals and the twist, as worksheets over the shaft's stretches."""

from collections.abc import Mapping
from dataclasses import dataclass
from math import copysign

from ..analysis.elastic import SHEAR_FACTOR, E, G
from ..analysis.quantity import Quantity, derive
from ..analysis.statics import Beam
from ..analysis.stretches import NEAR, Stretch, end_moments, is_marked
from ..geometry.messages import msg
from .document import Note
from .formula import Fixed
from .worksheet import Worksheet, column, fixed, total

MOST_ROWS = 20  # with more stretches, those between two loads are summed once and share a row
CONSTANTS = {"E": Fixed("E", E, "MPa"), "G": Fixed("G", G, "MPa"), "k": Fixed("k", SHEAR_FACTOR)}
# 10⁹ turns N·m and m into N·mm and mm, and the result into µm or µrad.
BENDING = "10**9 * l / (6 * E * J) * (M1 * (2 * m1 + m2) + M2 * (m1 + 2 * m2))"
SHEAR = " + 10**9 * (M2 - M1) * (m2 - m1) / (k * G * A * l)"
BY_WEIGHTS = "w0 * M1 * m1 + w1 * (M1 * (m2 - m1) + m1 * (M2 - M1)) + w2 * (M2 - M1) * (m2 - m1)"
WEIGHTS = ("10**9 * l / (E * J)", "10**9 * l * u / (E * J * L)", "10**9 * l * (12 * u**2 + l**2) / (12 * E * J * L**2)")
SHEAR_WEIGHT = " + 10**9 * l / (k * G * A * L**2)"


@dataclass(frozen=True)
class Row:
    """A stretch with its l, J and A, or a run of stretches with its weights w0, w1 and w2."""

    label: str
    left: float
    right: float
    sizes: Mapping[str, Fixed]


def _term(symbol: str, formula: str, unit: str, source: str = "", /, **known: Quantity) -> Quantity:
    names = compile(formula, "<formula>", "eval").co_names
    return derive(symbol, formula, unit, source, **{n: q for n, q in (CONSTANTS | known).items() if n in names})


def _mm(symbol: str, value: float) -> Fixed:
    return fixed(Quantity(symbol, value, "mm"), 3)


def _section(stretch: Stretch) -> tuple[Fixed, Fixed]:
    """J and A."""
    sizes = {"d": _mm("d", stretch.d), "d0": _mm("d_0", stretch.bore), "da": _mm("d_a", stretch.tip)}
    fourth = "(0.375 + 0.625 * da / d) * d**4" if stretch.tip else "d**4"
    fourth, square = (f"({fourth} - d0**4)", "(d**2 - d0**2)") if stretch.bore else (fourth, "d**2")
    inertia = _term("J", f"pi * {fourth} / 64", "mm⁴", "§5.4 [2]" * bool(stretch.tip), **sizes)
    area = _term("A", f"pi * {square} / 4", "mm²", **sizes)
    return column([inertia], 6)[0], column([area], 5)[0]


def stretch_table(note: Note, stretches: list[Stretch], shear: bool) -> list[Row]:
    sections = [_section(stretch) for stretch in stretches]
    rows = []
    for number, (stretch, section) in enumerate(zip(stretches, sections, strict=True), 1):
        sizes = {q.symbol: Fixed(q.symbol, q.value, q.unit) for q in section}  # without their working, shown once
        rows.append(
            Row(str(number), stretch.left, stretch.right, sizes | {"l": _mm("l", stretch.right - stretch.left)})
        )
    results = [[section[index] for section in sections] for index in range(1 + shear)]
    # One stretch of each kind: solid, bored, or with a worm's thread.
    formulas = [inertia.formula for inertia, _ in sections]
    for index in map(formulas.index, dict.fromkeys(formulas)):
        note.work(msg("The section of stretch {number}", number=index + 1), *(cells[index] for cells in results))
    given = [
        [_mm("x", s.left) for s in stretches],
        [row.sizes["l"] for row in rows],
        [_mm("d", s.d) for s in stretches],
    ]
    given += [[_mm("d_0", s.bore) for s in stretches]] * any(s.bore for s in stretches)
    given += [[_mm("d_a", s.tip) for s in stretches]] * any(s.tip for s in stretches)
    Worksheet([row.label for row in rows], given, results, summed=False).table(note, msg("Stretches of the shaft"))
    return rows


def gathered(note: Note, rows: list[Row], marks: list[float], shear: bool) -> list[Row]:
    """On a shaft of many steps, one row for each run of stretches along which the moments are linear."""
    runs: list[list[Row]] = []
    for row in rows:
        if not runs or is_marked(row.left, marks):
            runs.append([])
        runs[-1].append(row)
    if len(rows) <= max(MOST_ROWS, 3 * len(runs)):
        return rows
    note.text(
        msg(
            "Between two loads the moments are linear, so the stretches of such a run are summed once, into its "
            "weights w. The run is L long, and a stretch's middle lies at u from its start."
        )
    )
    found = []
    for run in runs:
        label = "–".join(dict.fromkeys((run[0].label, run[-1].label)))
        length = _mm("L", run[-1].right - run[0].left)
        middles = [_mm("u", (row.left + row.right) / 2 - run[0].left) for row in run]
        weights = [
            column(
                [_term(f"w_{n}", text, "", L=length, u=u, **row.sizes) for row, u in zip(run, middles, strict=True)], 6
            )
            for n, text in enumerate((*WEIGHTS[:2], WEIGHTS[2] + SHEAR_WEIGHT * shear))
        ]
        sheet = Worksheet([row.label for row in run], [[row.sizes["l"] for row in run], middles], weights)
        if run is runs[0]:
            sheet.sample(note)
        sheet.table(note, msg("Weights of the run {label}, L = {length} mm", label=label, length=length.value))
        sums = {f"w{n}": total(terms, f"Σw_{n}") for n, terms in enumerate(weights)}
        found.append(Row(label, run[0].left, run[-1].right, sums))
    return found


def integral(rows: list[Row], beam: Beam, unit_load: Beam, unit: str, shear: bool, figures: int) -> Worksheet:
    """A deflection in µm or a slope in µrad, by its two planes. A row that the unit load does not bend is left out."""
    rows = [row for row in rows if max(map(abs, end_moments(unit_load, row.left, row.right))) > 1e-9]
    moments = [end_moments(beam, row.left, row.right) for row in rows]
    units = [end_moments(unit_load, row.left, row.right) for row in rows]

    def ends(values: list[tuple[float, float, float, float]], first: int, name: str, unit: str) -> list[list[Fixed]]:
        """Both ends are rounded alike, so that one row's end is the next one's start."""
        cells = column([Quantity(f"{name}{end + 1}", v[first + end], unit) for end in (0, 1) for v in values], figures)
        return [cells[: len(rows)], cells[len(rows) :]]

    planes = [ends(moments, 0, "M_в", "N·m"), ends(moments, 2, "M_г", "N·m")]
    m1, m2 = ends(units, 0, "m_", "m" if unit == "µm" else "")
    formula = BY_WEIGHTS if "w0" in rows[0].sizes else BENDING + SHEAR * shear
    terms = [
        column(
            [
                _term(f"Δ_{axis}", formula, unit, M1=left[i], M2=right[i], m1=m1[i], m2=m2[i], **row.sizes)
                for i, row in enumerate(rows)
            ],
            figures,
        )
        for axis, (left, right) in zip("yz", planes, strict=True)
    ]
    return Worksheet([row.label for row in rows], [*planes[0], *planes[1], m1, m2], terms)


def _pliancy(row: Row) -> float:
    return row.sizes["w0"].value if "w0" in row.sizes else row.sizes["l"].value / row.sizes["J"].value


def twists(rows: list[Row], beam: Beam, low: float, high: float, figures: int) -> Worksheet:
    """In µrad, of the rows between two places."""
    rows = [row for row in rows if low - NEAR <= row.left and row.right <= high + NEAR]
    carried = [(row, torque) for row in rows if (torque := beam.internal((row.left + row.right) / 2, "left").torque)]
    rows = [row for row, _ in carried]
    sign = copysign(1, sum(torque * _pliancy(row) for row, torque in carried))  # so that the sum is positive
    torques = column([Quantity("T", sign * torque, "N·m") for _, torque in carried], figures)
    formula = "E * w0 * T / (2 * G)" if "w0" in rows[0].sizes else "10**9 * T * l / (2 * G * J)"
    terms = [_term("φ", formula, "µrad", T=torque, **row.sizes) for row, torque in zip(rows, torques, strict=True)]
    sizes = [[row.sizes[name] for row in rows] for name in ("l", "J", "w0") if name in rows[0].sizes]
    return Worksheet([row.label for row in rows], [torques, *sizes], [column(terms, figures)])
