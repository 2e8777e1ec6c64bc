"""Turns the job's steps into surfaces of revolution: cylinders, conical ends, threads, guide lands, gear blanks."""

from dataclasses import replace
from math import atan, degrees

from ..features import TAPER_ANGLE, Cone, Side, Thread
from ..findings import refuse, within
from ..messages import msg
from ..model import Step
from ..spec import ConeSpec, StepSpec
from ..standards import CONICAL_ENDS, CYLINDRICAL_ENDS, LEAD_INS, THREADS
from .draft import Draft
from .gears import add_back_cones, gear_step

# Keys that mean something on certain roles only.
ROLE_KEYS = {
    "pitch": ("thread",),
    "slot": ("thread",),
    "slot_length": ("thread",),
    "spline": ("spline",),
    "gear": ("pinion", "worm"),
    "series": ("end",),
    "taper": ("end", "hub"),
    "cone": ("end", "hub", "free", "collar"),
    "guide": ("end", "hub", "bearing"),
    "key": ("end", "hub", "free", "collar", "bearing", "seal"),
}
LAND = 0.15  # of d: the cylinder between a conical end and its shoulder (the manual, section 2)


def lay_out(draft: Draft) -> None:
    x = 0.0
    for number, asked in enumerate(draft.spec.step):
        with draft.checking("step", number):
            for piece in _pieces(draft, number, asked, x):
                draft.steps.append(replace(piece, x=x))
                x = round(x + piece.length, 6)
    if not draft.mistakes.concern("step"):
        add_back_cones(draft)


def metric_thread(d: float, pitch: float | None, fit: str) -> Thread:
    row = THREADS.band(d)
    pitch = pitch or row["fine"]
    if pitch > d / 5:
        raise refuse(msg("a pitch of {pitch} mm is too coarse for M{d}. Take a finer one.", pitch=pitch, d=d), "pitch")
    return Thread(pitch, row["d_to"] == d and row.text("coarse") != "" and row["coarse"] == pitch, fit)


def _pieces(draft: Draft, number: int, asked: StepSpec, x: float) -> list[Step]:
    for key, roles in ROLE_KEYS.items():
        if getattr(asked, key) and asked.role not in roles:
            raise refuse(msg("this key belongs to the roles {roles}. Remove it or change the role.", roles=roles), key)
    if asked.fastening and not asked.taper:
        raise refuse(msg("only a conical end has a fastening. Add taper = true, or remove this key."), "fastening")
    if asked.role in ("pinion", "worm"):
        return [gear_step(draft, number, asked, x)]
    if asked.d is None:
        raise refuse(msg("the diameter is missing. Add d, in mm."))
    if asked.cone:
        return [_plain_cone(number, asked, asked.cone, asked.d)]
    if asked.taper:
        return _conical(draft, number, asked, asked.d)
    step = Step(number, asked.role, x, asked.d, asked.length or _end_length(asked, asked.d))
    if asked.role == "thread":
        return [replace(step, thread=metric_thread(step.d, asked.pitch, _thread_fit(asked.fit)))]
    return _with_guide(draft, step, asked) if asked.guide else [step]


def _plain_cone(number: int, asked: StepSpec, cone: ConeSpec, d: float) -> Step:
    if asked.taper or asked.guide:
        raise refuse(msg("a step with its own cone takes neither taper nor guide. Remove one of them."), "cone")
    if cone.small_d > d - 0.05:
        raise refuse(msg("the small end must be under the step's {d} mm. Change it.", d=d), "cone", "small_d")
    length = asked.length or _end_length(asked, d)
    return Step(number, asked.role, 0, d, length, cone=Cone(cone.apex, degrees(atan((d - cone.small_d) / 2 / length))))


def _thread_fit(fit: str | None) -> str:
    if fit not in (None, "4h", "4g", "6h", "6g", "6f", "6e", "6d", "8h", "8g"):
        raise refuse(msg("{fit} is no field of an external thread. Write one such as 6g or 8g.", fit=repr(fit)), "fit")
    return fit or "6g"


def _end_length(asked: StepSpec, d: float) -> float:
    if asked.role != "end":
        raise refuse(msg("the length is missing. Add length, in mm."))
    with within("d"):
        return CYLINDRICAL_ENDS.exact("d", d)[f"length_{asked.series or 'short'}"]


def _outward(draft: Draft, number: int) -> Side:
    """Toward the end of the shaft from which a part comes onto this step."""
    steps = draft.spec.step
    if number in (0, len(steps) - 1) and len(steps) > 1:
        return "left" if number == 0 else "right"
    before, after = (steps[i].d or 500 if 0 <= i < len(steps) else 0 for i in (number - 1, number + 1))
    return "left" if before < after else "right"


def _conical(draft: Draft, number: int, asked: StepSpec, d: float) -> list[Step]:
    """Table 2.2. The step's length takes in the outer thread, and a cylindrical land where there is length over."""
    if asked.guide:
        raise refuse(msg("a cone needs no guide land. Remove this key."), "guide")
    apex = _outward(draft, number)
    at_end = number == (0 if apex == "left" else len(draft.spec.step) - 1)
    if asked.fastening in ("thread", "hole") and not at_end:
        raise refuse(msg("only a cone at the shaft's end has a fastening. Remove this key."), "fastening")
    with within("d"):
        row = CONICAL_ENDS.exact("d", d)
    threaded = at_end and (asked.fastening == "thread" or (not asked.fastening and (asked.length or 1e9) >= row["l1"]))
    tail = row["l1"] - row["l2"] if threaded else 0
    length = asked.length or row["l2"] + tail + round(LAND * d)
    cone_length = min(length - tail, row["l2"])
    if cone_length < row["l2"] / 2:
        message = msg("this conical end is too short. Table 2.2 gives it {length} mm.", length=row["l2"] + tail)
        raise refuse(message, "length")
    land = round(length - tail - cone_length, 6)
    if land < 3:  # too short to turn: the cone runs to the shoulder
        cone_length, land = cone_length + land, 0
    pieces = [Step(number, "free", 0, d, land, main=False)] if land else []
    pieces.append(Step(number, asked.role, 0, d, cone_length, cone=Cone(apex, TAPER_ANGLE)))
    if threaded:
        thread = metric_thread(row["thread_d"], row["thread_pitch"], "6g")
        pieces.append(Step(number, "thread", 0, row["thread_d"], tail, main=False, thread=thread))
    return pieces if apex == "right" else pieces[::-1]


def _with_guide(draft: Draft, step: Step, asked: StepSpec) -> list[Step]:
    """A land with a clearance fit at the seat's entry (table 2.13)."""
    assert asked.guide
    length = asked.guide.length or 2 * LEAD_INS.nearest_band(step.d)["a"]
    if length > step.length / 2:
        message = msg("the guide land takes over half of the seat. Make it {most} mm or less.", most=step.length / 2)
        raise refuse(message, "guide", "length")
    pieces = [replace(step, role="guide", length=length, main=False), replace(step, length=step.length - length)]
    return pieces if (asked.guide.side or _outward(draft, step.number)) == "left" else pieces[::-1]
