"""The few lines that sum a result up, on the console and on the page."""

from math import floor, isfinite

from ..analysis.verification import causes, shown_factor
from ..geometry.messages import Message, msg
from .result import Result


def figures(result: Result) -> list[Message]:
    lines = [msg("Length {length} mm, mass {mass} kg.", length=result.shaft.length, mass=round(result.mass, 2))]
    if (weakest := result.verification.weakest) and isfinite(weakest.s.value):
        message = msg(
            "The weakest section is {name} at x = {x} mm ({causes}): S = {s}, and {least} is required.",
            name=weakest.name,
            x=round(weakest.place.at, 1),
            causes=causes(weakest),
            s=shown_factor(weakest.s.value, result.job.check.s),
            least=result.job.check.s,
        )
        lines.append(message)
    if result.bearing_life is not None:
        lines.append(msg("The shortest life of a bearing is {life} h.", life=floor(result.bearing_life)))
    return lines


def verdict(result: Result) -> Message:
    if not result.ok:
        return msg("Verdict: the shaft FAILS; see the errors.")
    if result.verification.loading:
        return msg("Verdict: the shaft passes every check.")
    return msg("Verdict: no errors; strength is not checked.")
