"""The note's first chapters: input data, the design, loads and reactions."""

from ..analysis.design.parts import Reason
from ..analysis.forces import Forces
from ..analysis.loading import Case, Loading
from ..analysis.methods import METHODS
from ..analysis.quantity import Quantity, derive
from ..analysis.spec import LoadedSpec
from ..analysis.torque import GEARS, duty_speed, duty_torque
from ..drawing.title_block import material_name
from ..drawing.wording import Wording
from ..geometry.messages import msg
from ..geometry.model import Shaft
from .document import Cell, Note

NUMERO = {"ru": "№", "en": "No."}
KINDS = {
    "bearing": msg("bearing"),
    "spur": msg("spur gear"),
    "helical": msg("helical gear"),
    "herringbone": msg("herringbone gear"),
    "bevel": msg("bevel gear"),
    "worm": msg("worm"),
    "wormwheel": msg("worm wheel"),
    "coupling": msg("coupling"),
    "pulley": msg("pulley"),
    "sprocket": msg("sprocket"),
}
ROLES = {
    "end": msg("shaft end"),
    "seal": msg("seal seat"),
    "bearing": msg("bearing seat"),
    "hub": msg("hub seat"),
    "collar": msg("collar"),
    "free": msg("free step"),
    "guide": msg("guide land"),
    "thread": msg("thread"),
    "spline": msg("splines"),
    "pinion": msg("pinion"),
    "worm": msg("worm"),
}


def input_data(note: Note, shaft: Shaft, spec: LoadedSpec, loading: Loading | None) -> None:
    note.heading(msg("Input data"))
    duty, material = spec.duty, shaft.material
    if given := [quantity for quantity in (duty_speed(duty), duty_torque(duty)) if quantity]:
        note.work(msg("The shaft's duty"), *given)
    sentences = [msg("The bearings must last {life} h.", life=duty.life)] if duty.life else []
    sentences.append(msg("The drive reverses.") if duty.reversing else msg("The drive does not reverse."))
    note.text(*sentences, msg("Short overloads reach {factor} times the load.", factor=duty.overload))
    limits = METHODS[spec.check.method].endurance(material, spec.material)
    strengths = (
        Quantity(name, getattr(material, key), "MPa", "job" if getattr(spec.material, key) else "2.12")
        for name, key in (("σ_в", "sigma_b"), ("σ_т", "sigma_y"))
    )
    note.values(
        msg("The material is {name}", name=material_name(shaft, Wording(note.lang))), *strengths, *vars(limits).values()
    )
    note.text(msg("x runs along the axis from the shaft's left end, y upward, and z toward the viewer."))
    if spec.mount:
        head: list[Cell] = [
            msg("Part"),
            note.column("x", "mm"),
            msg("Designation"),
            msg("Pitch diameter, mm"),
            msg("Width, mm"),
        ]
        # The loading has completed the gears' sizes from their teeth.
        loaded = loading.cases[0].forces if loading else {}
        mounts = (loaded[n].mount if n in loaded else mount for n, mount in enumerate(spec.mount))
        rows: list[list[Cell]] = [
            [KINDS[m.kind], m.at, m.designation, m.pitch_diameter, m.hub_length]
            for m in sorted(mounts, key=lambda m: m.at)
        ]
        note.table(msg("Parts on the shaft"), (3, 1.3, 2.2, 2.2, 1.8), [head, *rows])


def construction(note: Note, shaft: Shaft, reasons: tuple[tuple[Reason, ...], ...], mass: float) -> None:
    note.heading(msg("Design of the shaft"))
    mains = [step for step in shaft.steps if step.main]
    if not any(reasons):
        note.text(msg("The steps' diameters and lengths are given."))
    # In the order of the work: from the thinnest step to the thickest.
    for step in sorted(mains, key=lambda step: step.d) if any(reasons) else ():
        name = msg("Step {n}, {role}", n=step.number + 1, role=ROLES[step.role])
        workings = [
            r.working
            for r in reasons[step.number]
            if r.working and (r.working.symbol, r.working.value) not in note.shown
        ]
        taken = msg("The diameter is {d} mm.", d=step.d)
        if workings:
            note.work(name, *workings)
        note.text(
            *[msg("{value}.", value=name)] * (not workings), *(reason.text for reason in reasons[step.number]), taken
        )
    note.text(
        msg(
            "Fits and roughness are by table 2.13 [1], keys by tables 2.2, 2.10 and 2.11 [1], and grooves, fillets and "
            "chamfers by tables 2.3 to 2.9 [1]."
        )
    )
    wording = Wording(note.lang, "field")
    head: list[Cell] = [
        NUMERO[note.lang],
        msg("Step"),
        note.column("x", "mm"),
        msg("Diameter"),
        note.column("l", "mm"),
        msg("Ra, µm"),
        msg("Key"),
    ]
    rows: list[list[Cell]] = []
    for step in shaft.steps:
        key = step.keyway if step.keyway and step.keyway.kind != "washer" else None
        last = key and (key.cutter_d if key.kind == "woodruff" else key.length)
        name = key and "×".join(wording.number(size or 0) for size in (key.b, key.h, last)) + " (2)" * (key.count == 2)
        rows.append(
            [
                step.number + 1,
                ROLES[step.role],
                step.x,
                wording.diameter(step).text.lstrip("⌀")
                + (f" ({wording.taper(step.cone)})" if step.cone and not step.gear else ""),
                step.length,
                step.ra or shaft.ra,
                name,
            ]
        )
    note.table(msg("Steps, from left to right"), (0.7, 3.2, 1.3, 2.3, 1.3, 1.2, 2.4), [head, *rows])
    note.text(msg("Length {length} mm, mass {mass} kg.", length=shaft.length, mass=round(mass, 2)))


def _forces(note: Note, forces: Forces) -> None:
    mount = forces.mount
    lead = msg("Forces of the {kind} at x = {x} mm", kind=KINDS[mount.kind], x=mount.at)
    wanted = (forces.ft, forces.fr, forces.fa) if mount.kind in GEARS else (forces.fr, forces.ft, forces.fa)
    note.values(lead, *(force for force in wanted if force.value or force is wanted[0]))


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
        found.append(
            derive(
                f"R_{name}{axis}",
                f"-({' '.join(terms).removeprefix('+ ')}) / l",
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


def loads_and_reactions(note: Note, loading: Loading) -> None:
    note.heading(msg("Loads and reactions"))
    first = loading.cases[0]
    for _, forces in sorted(first.forces.items()):
        _forces(note, forces)
    for name, support in zip("AB", loading.supports, strict=True):
        if support.offset:
            note.work(
                msg("The reaction of bearing {name} lies this far from its outer ring's thick face", name=name),
                support.offset,
            )
    a, b = (support.at for support in loading.supports)
    note.text(
        msg(
            "The shaft is a beam on hinged supports A at x = {a} mm and B at x = {b} mm. "
            "Each load is moved to the axis. Its distance a counts from A toward B, and b from B toward A.",
            a=a,
            b=b,
        )
    )
    head: list[Cell] = [NUMERO[note.lang], note.column("x", "mm"), *(note.column(f"F_{axis}", "N") for axis in "xyz")]
    head += [note.column(f"M_{axis}", "N·m") for axis in "xyz"]
    rows: list[list[Cell]] = [
        [n, load.at, *(round(v, 2) for v in (*load.force, *load.moment))] for n, load in enumerate(first.beam.loads, 1)
    ]
    note.table(msg("Loads on the axis"), (0.6, 1, 1, 1, 1, 1.2, 1.2, 1.2), [head, *rows])
    for plane in (1, 2):
        _reactions(note, first, plane)
    totals = (
        derive(
            f"R_{name}",
            "sqrt(y**2 + z**2)",
            "N",
            y=Quantity(f"R_{name}y", abs(load.force[1])),
            z=Quantity(f"R_{name}z", abs(load.force[2])),
        )
        for name, load in zip("AB", first.beam.reactions, strict=True)
    )
    note.work(msg("Radial reactions"), *totals)
    if len(loading.cases) > 1:
        note.text(
            msg(
                "A coupling's force turns with the shaft, and a drive may reverse, so every case is solved and each "
                "check takes its worst. The working above and the diagrams of forces are those of case 1."
            )
        )
        head = [
            msg("Case"),
            msg("Conditions"),
            *(note.column(f"R_{name}{axis}", "N") for name in "AB" for axis in "yz"),
        ]
        rows = []
        for number, case in enumerate(loading.cases, 1):
            conditions = [
                msg("coupling against Ft") if sense < 0 else msg("coupling along Ft") for sense in case.senses
            ]
            conditions += [msg("reversed") if case.reverse else msg("forward")] * any(c.reverse for c in loading.cases)
            reactions = (round(value, 1) for load in case.beam.reactions for value in load.force[1:])
            rows.append([number, msg("{value}", value=tuple(conditions)), *reactions])
        note.table(msg("Reactions in each load case"), (1.1, 3, 1.2, 1.2, 1.2, 1.2), [head, *rows])
