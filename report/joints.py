"""The note's chapter on keys, splines, end nuts and couplings."""

from ..analysis.joints import SHEAR_SHARE, UNEVEN, JointCheck
from ..analysis.nuts import NUTS, Tightening
from ..analysis.quantity import Quantity, derive
from ..analysis.spec import CheckSpec, LoadedSpec
from ..analysis.verification import Verification
from ..analysis.working import NAMED
from ..drawing.wording import Wording
from ..geometry.messages import msg
from .document import Note, at_most

NUT_LESSON = "lesson 2 [3]"
COUPLING_TABLES = {"pin": "7 [3]", "toroidal": "8 [3]"}


def _joint(note: Note, joint: JointCheck, asked: CheckSpec) -> None:
    step, key, spline = joint.step, joint.step.keyway, joint.step.spline
    note.forget()
    if spline:
        name = Wording(note.lang).spline(step, spline)
        note.heading(msg("Splines {name} on step {n}", name=name, n=step.number + 1), 2)
        sizes = [Quantity("z", spline.teeth, "", spline.source)]
        sizes += [
            Quantity(n, v, "mm", spline.source) for n, v in (("d", spline.inner_d), ("D", step.d), ("b", spline.b))
        ]
        note.values(msg("Sizes"), *sizes)
    elif key:
        note.heading(msg("Key {b}×{h} on step {n}", b=key.b, h=key.h, n=step.number + 1), 2)
        sizes = [Quantity(n, v, "mm", key.source) for n, v in (("b", key.b), ("h", key.h), ("t_1", key.t1))]
        note.values(msg("Sizes"), *sizes)
        if "hub" in joint.crushing.inputs["l"].inputs:
            note.text(msg("The key bears only along the hub."))
        if step.cone:
            note.text(msg("The diameter d is that of the cone's middle."))
    if spline or (key and key.count == 2):
        note.text(
            msg("A share of {share} of the working faces is taken to bear ({source}).", share=UNEVEN, source=NAMED["?"])
        )
    note.sources |= {"[σ]_см": "job" if asked.crushing else "?", "[τ]_ср": "job"}
    crushing = at_most(joint.crushing, "[σ]_см", joint.allowed_crushing)
    note.work(msg("Crushing"), joint.crushing, against=crushing)
    sign, allowed = at_most(joint.shear, "[τ]_ср", joint.allowed_shear)
    if not asked.key_shear:
        allowed = derive(allowed.symbol, f"{SHEAR_SHARE} * s", "MPa", "?", s=crushing[1])
        note.work(msg("Allowed"), allowed)
    note.work(msg("Shear"), joint.shear, against=(sign, allowed))


def _nut(note: Note, nut: Tightening, asked: CheckSpec) -> None:
    note.forget()
    note.heading(msg("Tightening the thread {name}", name=Wording(note.lang).thread(nut.d, nut.thread).text), 2)
    for name, key in (("σ_эк", "nut_stress"), ("f", "nut_friction")):
        note.sources[name] = NUT_LESSON if asked.is_default(key) else "job"
    note.assumed("σ_эк f", nut.torque)
    if nut.d not in NUTS.column("d"):
        note.text(msg("Table 1 [3] lacks this thread, so the nut's sizes are in proportion to those that it has."))
    note.work(msg("Force and torque, by lesson 2 of [3]"), nut.force, nut.torque)
    note.work(msg("Stresses in the thread, with the factors of the same lesson"), nut.crushing, nut.shear)


def joints(note: Note, checked: Verification, spec: LoadedSpec) -> None:
    if not (checked.joints or checked.nuts or any(coupling.name for coupling in checked.couplings)):
        return
    note.heading(msg("Joints"))
    for joint in checked.joints:
        _joint(note, joint, spec.check)
    for nut in checked.nuts:
        _nut(note, nut, spec.check)
    for coupling in (chosen for chosen in checked.couplings if chosen.name):
        note.forget()
        note.heading(msg("Coupling"), 2)
        usual = spec.mount[coupling.mount].is_default("service_factor")
        note.sources |= {"K_р": "6 [3]" if usual else "job", "[T]": COUPLING_TABLES[coupling.type or "pin"]}
        note.work(msg("Design torque"), coupling.torque, against=at_most(coupling.torque, "[T]", coupling.rating or 0))
        note.text(msg("Chosen: {name}.", name=coupling.name))
