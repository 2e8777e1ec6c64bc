"""The note's first chapters: input data and the design."""

from ..analysis.design.parts import Reason
from ..analysis.loading import Loading
from ..analysis.methods import METHODS
from ..analysis.quantity import Quantity, derive
from ..analysis.spec import LoadedSpec
from ..analysis.stiffness import STEEL
from ..analysis.torque import duty_speed, duty_torque
from ..drawing.title_block import material_name
from ..drawing.wording import Wording
from ..geometry.messages import msg
from ..geometry.model import DENSITY, Shaft
from .document import Cell, Note
from .factor_working import in_section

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
    note.explain(
        *(
            derive(f"u_{n}", "b / a", a=Quantity("z_1", stage.driver), b=Quantity("z_2", stage.driven))
            for n, stage in enumerate(duty.stage, 1)
            if stage.driver and stage.driven
        )
    )
    note.sources |= {f"{letter}_{n}": "job" for n in range(1, len(duty.stage) + 1) for letter in "uη"}
    if given := [quantity for quantity in (duty_speed(duty), duty_torque(duty)) if quantity]:
        note.work(msg("The shaft's duty"), *given)
    sentences = [msg("The bearings must last {life} h.", life=duty.life)] if duty.life else []
    sentences.append(msg("The drive reverses.") if duty.reversing else msg("The drive does not reverse."))
    note.text(*sentences)
    usual = "overload" not in duty.model_fields_set
    note.values(
        msg("The factor of short overloads"), Quantity("K_п", duty.overload, "", "lesson 4 [3]" if usual else "job")
    )
    limits = METHODS[spec.check.method].endurance(material, spec.material)
    strengths = (
        Quantity(name, getattr(material, key), "MPa", "job" if getattr(spec.material, key) else "2.12")
        for name, key in (("σ_в", "sigma_b"), ("σ_т", "sigma_y"))
    )
    note.values(
        msg("The material is {name}", name=material_name(shaft, Wording(note.lang))),
        *strengths,
        *map(in_section, vars(limits).values()),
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
    volume = Quantity("V", mass / DENSITY, "mm³", "solid")
    note.work(
        msg("The shaft is {length} mm long. Its mass", length=shaft.length),
        derive("m", "rho * V / 10**9", "kg", rho=STEEL, V=volume),
    )
