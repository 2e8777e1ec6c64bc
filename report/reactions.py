"""The note's chapter on loads and reactions."""

from dataclasses import replace
from itertools import product
from math import atan2, degrees, hypot, isclose, radians, sin

from ..analysis.forces import Forces
from ..analysis.loading import Case, Loading, Support
from ..analysis.quantity import Quantity, derive
from ..analysis.spec import LoadedSpec
from ..analysis.statics import Beam
from ..analysis.torque import GEARS
from ..geometry.messages import Figures, msg
from ..geometry.model import Shaft
from .document import Cell, Note
from .loads import KINDS, NUMERO

LONGEST_NUMERATOR = 4  # terms


def _pitch_diameters(shaft: Shaft, forces: Forces) -> list[Quantity]:
    """The ways in which a pitch diameter may have come from the teeth."""
    mount, gear = forces.mount, shaft.step_at(forces.mount.at).gear
    teeth = gear or mount
    if not (teeth.module and teeth.teeth):
        return []
    m, z = Quantity("m", teeth.module, "mm"), Quantity("z", teeth.teeth)
    found = [
        derive("d", "m * z", "mm", m=m, z=z),
        derive("d", "m * z / cos(beta)", "mm", m=m, z=z, beta=Quantity("β", teeth.helix_angle or 0, "°")),
    ]
    if gear and gear.q:
        found.append(derive("d", "m * q", "mm", m=m, q=Quantity("q", gear.q)))
    if gear and gear.cone_angle and 0 < 2 * forces.arm < gear.pitch_d:
        face = Quantity("b", (gear.pitch_d - 2 * forces.arm) / sin(radians(gear.cone_angle)), "mm")
        cone = Quantity("δ", gear.cone_angle, "°")
        found.append(derive("d", "m * z - b * sin(delta)", "mm", m=m, z=z, b=face, delta=cone))
    return found


def _on_the_axis(forces: Forces, number: int) -> list[Quantity]:
    """Those parts of a mount's load that are not plainly one of its forces. As in Forces.load."""
    mount, load = forces.mount, forces.load()
    angle, found = Quantity("γ", mount.mesh_angle, "°"), []
    if mount.mesh_angle % 90:
        radial, turn = "-Fr" if mount.kind in GEARS else "Fr", "+-" if forces.torque < 0 else "-+"
        formulas = (
            f"{radial} * cos(a) {turn[0]} Ft * sin(a)" if forces.ft.value else f"{radial} * cos(a)",
            f"{radial} * sin(a) {turn[1]} Ft * cos(a)" if forces.ft.value else f"{radial} * sin(a)",
        )
        given = {"Fr": forces.fr, "a": angle} | ({"Ft": forces.ft} if forces.ft.value else {})
        found += [derive(f"F_{axis}{number}", text, "N", **given) for axis, text in zip("yz", formulas, strict=True)]
    given = {"Fa": forces.fa, "d": Quantity("d", 2 * forces.arm, "mm"), "a": angle}
    for axis, formula, couple in zip("yz", ("Fa * d * sin(a)", "-(Fa * d * cos(a))"), load.moment[1:], strict=True):
        if abs(couple) > 1e-9:
            found.append(derive(f"M_{axis}{number}", f"{formula} / 2000", "N·m", **given))
    return found


def _forces(note: Note, forces: Forces, number: int) -> None:
    mount = forces.mount
    lead = msg("Forces of the {kind} at x = {x} mm", kind=KINDS[mount.kind], x=mount.at)
    wanted = (forces.ft, forces.fr, forces.fa) if mount.kind in GEARS else (forces.fr, forces.ft, forces.fa)
    cite = "§2 [2]" * (mount.kind in GEARS)
    note.values(lead, *(replace(f, source=f.source or cite) for f in wanted if f.value or f is wanted[0]))
    if mount.kind != "coupling" and (parts := _on_the_axis(forces, number)):
        lead = msg("Moved to the axis, with its mate at γ = {angle}° from y toward z", angle=mount.mesh_angle)
        note.work(lead, *parts)


def _couplings(note: Note, case: Case) -> None:
    """Where a coupling's force lies in neither plane."""
    couplings = [forces for forces in case.forces.values() if forces.mount.kind == "coupling"]
    for forces, (number, load) in product(couplings, enumerate(case.beam.loads, 1)):
        _, y, z = load.force
        if load.at == forces.mount.at and isclose(hypot(y, z), forces.fr.value) and min(abs(y), abs(z)) > 1e-6:
            angle = Quantity("γ", degrees(atan2(z, y)) % 360, "°")
            note.work(
                msg("The coupling's force acts at γ = {angle}° from y toward z", angle=Figures(angle.value, 4)),
                derive(f"F_y{number}", "F * cos(a)", "N", F=forces.fr, a=angle),
                derive(f"F_z{number}", "F * sin(a)", "N", F=forces.fr, a=angle),
            )


def _load_numbers(case: Case) -> dict[int, int]:
    """Of each mount but the couplings, whose loads come last."""
    mounts = [n for n, forces in sorted(case.forces.items()) if forces.mount.kind != "coupling"]
    return {mount: number for number, mount in enumerate(mounts, 1)}


def _reactions(note: Note, case: Case, plane: int) -> None:
    """Each reaction from the moments about the other support, which leaves the sum of forces as a check."""
    axis, (a, b) = "xyz"[plane], case.beam.reactions
    # A couple about y turns the x-z plane the other way round from one about z in the x-y plane.
    about, sign = (2, 1) if plane == 1 else (1, -1)
    loads = list(enumerate(case.beam.loads, 1))
    forces = {
        f"F{n}": Quantity(f"F_{axis}{n}", load.force[plane], "N") for n, load in loads if abs(load.force[plane]) > 1e-6
    }
    couples = {
        f"M{n}": Quantity(f"M_{'xyz'[about]}{n}", load.moment[about], "N·m")
        for n, load in loads
        if abs(load.moment[about]) > 1e-9
    }
    if not (forces or couples):
        return note.text(msg("Nothing acts in the plane x{axis}.", axis=axis))
    span = Quantity("l", b.at - a.at, "mm")
    found = []
    for name, pivot, way in (("A", b.at, -1), ("B", a.at, 1)):
        arms = {
            f"a{n}": Quantity(f"{'b' if way < 0 else 'a'}_{n}", way * (load.at - pivot), "mm")
            for n, load in loads
            if f"F{n}" in forces
        }
        terms = [f"+ {force} * a{force[1:]}" for force in forces]
        terms += [f"{'+' if sign * way > 0 else '-'} 1000 * {couple}" for couple in couples]
        formula = f"-({' '.join(terms).removeprefix('+ ')}) / l"
        if len(terms) > LONGEST_NUMERATOR:  # a line can break between fractions, but not inside one
            formula = " ".join(f"{'-' if term[0] == '+' else '+'} ({term[2:]}) / l" for term in terms).removeprefix(
                "+ "
            )
        found.append(
            derive(
                f"R_{name}{axis}",
                formula,
                "N",
                l=span,
                **forces,
                **couples,
                **arms,
            )
        )
    note.work(msg("Reactions in the plane x{axis}", axis=axis), *found)
    total = derive(f"ΣF_{axis}", " + ".join(("A", "B", *forces)), "N", A=found[0], B=found[1], **forces)
    return note.work(msg("Check of equilibrium"), total)


def radial_reaction(beam: Beam, name: str) -> Quantity:
    _, y, z = beam.reactions["AB".index(name)].force
    return derive(
        f"R_{name}", "sqrt(y**2 + z**2)", "N", y=Quantity(f"R_{name}y", abs(y)), z=Quantity(f"R_{name}z", abs(z))
    )


def origin_of_e(support: Support) -> str:
    own = support.mount and support.mount.bearing
    if own:
        return "job" if own.e else "П2"
    return "?" if support.bearing and support.bearing.type == "angular_ball" else "catalogue"


def _shifted(note: Note, name: str, support: Support) -> None:
    if not (support.offset and support.mount and support.bearing):
        return
    note.sources["e"] = origin_of_e(support)
    width = support.offset.inputs.get("T") or support.offset.inputs["B"]
    sign = "+" if (support.at - support.mount.at) * (support.offset.value - width.value / 2) >= 0 else "-"
    middle = Quantity("x", support.mount.at, "mm")
    note.work(
        msg("The reaction of bearing {name} lies at a from its outer ring's thick face", name=name),
        derive(f"x_{name}", f"x {sign} (a - B / 2)", "mm", x=middle, a=support.offset, B=width),
    )


def _solved(note: Note, case: Case, planes: list[int], number: int | None = None) -> None:
    _couplings(note, case)
    head: list[Cell] = [NUMERO[note.lang], note.column("x", "mm"), *(note.column(f"F_{axis}", "N") for axis in "xyz")]
    head += [note.column(f"M_{axis}", "N·m") for axis in "xyz"]
    rows: list[list[Cell]] = [
        [n, load.at, *(round(v, 2) for v in (*load.force, *load.moment))] for n, load in enumerate(case.beam.loads, 1)
    ]
    title = msg("Loads on the axis in case {number}", number=number) if number else msg("Loads on the axis")
    note.table(title, (0.6, 1, 1, 1, 1, 1.2, 1.2, 1.2), [head, *rows])
    for plane in planes:
        _reactions(note, case, plane)
    loads = enumerate(case.beam.loads, 1)
    pushes = {f"F{n}": Quantity(f"F_x{n}", load.force[0], "N") for n, load in loads if abs(load.force[0]) > 1e-6}
    if len(pushes) > 1:
        note.work(msg("The thrust on the bearings"), derive("F_a", f"abs({' + '.join(pushes)})", "N", **pushes))


def loads_and_reactions(note: Note, shaft: Shaft, spec: LoadedSpec, loading: Loading) -> None:
    """Of the first load case."""
    note.heading(msg("Loads and reactions"))
    first = loading.cases[0]
    for index, forces in sorted(first.forces.items()):
        note.forget()
        if not spec.mount[index].pitch_diameter:
            note.explain(*_pitch_diameters(shaft, forces))
        _forces(note, forces, _load_numbers(first).get(index, 0))
    note.forget()
    for name, support in zip("AB", loading.supports, strict=True):
        _shifted(note, name, support)
    a, b = (support.at for support in loading.supports)
    note.text(
        msg(
            "The shaft is a beam on hinged supports A at x = {a} mm and B at x = {b} mm. "
            "Each load is moved to the axis. Its distance a counts from A toward B, and b from B toward A.",
            a=a,
            b=b,
        )
    )
    _solved(note, first, [1, 2])
    note.work(msg("Radial reactions"), *(radial_reaction(first.beam, name) for name in "AB"))


def other_cases(note: Note, loading: Loading) -> None:
    """A plane is solved again only where its reactions are new."""
    if not loading.cases[1:]:
        return
    note.text(
        msg(
            "A coupling's force turns with the shaft, and a drive may reverse, so every case is solved and each "
            "check takes its worst. The working above and the diagrams of forces are those of case 1."
        )
    )
    head: list[Cell] = [msg("Case"), msg("Conditions")]
    head += [note.column(f"R_{name}{axis}", "N") for name in "AB" for axis in "yz"]
    rows: list[list[Cell]] = []
    solved: set[tuple[float, ...]] = set()
    for number, case in enumerate(loading.cases, 1):
        conditions = [msg("coupling against Ft") if sense < 0 else msg("coupling along Ft") for sense in case.senses]
        conditions += [msg("reversed") if case.reverse else msg("forward")] * any(c.reverse for c in loading.cases)
        reactions = (round(value, 1) for load in case.beam.reactions for value in load.force[1:])
        rows.append([number, msg("{value}", value=tuple(conditions)), *reactions])
        found = {plane: (plane, *(round(load.force[plane], 6) for load in case.beam.reactions)) for plane in (1, 2)}
        planes = [plane for plane in found if found[plane] not in solved]
        solved |= set(found.values())
        if number > 1 and planes:
            note.text(msg("Case {number}: {conditions}.", number=number, conditions=tuple(conditions)), leads_on=True)
            if case.reverse and not loading.cases[number - 2].reverse:
                for index, load_number in _load_numbers(case).items():
                    if case.forces[index].fa.value:  # the other forces only turn round
                        _forces(note, case.forces[index], load_number)
            _solved(note, case, planes, number)
    note.table(msg("Reactions in each load case"), (1.1, 3, 1.2, 1.2, 1.2, 1.2), [head, *rows])
