"""The shaft as it is drawn: the right way round, and with steps that share one surface joined."""

from dataclasses import replace

from ..geometry.model import Shaft, Step


def needs_flip(shaft: Shaft) -> bool:
    """The end with more turning goes to the right (the manual's 5.2.1)."""
    largest = shaft.largest_d
    thickest = [step for step in shaft.steps if step.d == largest]
    left = sum((largest**2 - step.d**2) * step.length for step in shaft.steps if step.x < thickest[0].x)
    right = sum((largest**2 - step.d**2) * step.length for step in shaft.steps if step.x > thickest[-1].x)
    return left > 1.02 * right


def as_drawn(shaft: Shaft, flip: bool) -> Shaft:
    shaft = shaft.mirrored() if flip else shaft
    steps = [shaft.steps[0]]
    for step in shaft.steps[1:]:
        if _one_surface(steps[-1], step):
            steps[-1] = _joined(steps[-1], step)
        else:
            steps.append(step)
    return replace(shaft, steps=tuple(steps))


def _one_surface(a: Step, b: Step) -> bool:
    plain = not any(step.cone or step.thread or step.spline or step.gear for step in (a, b))
    clash = (a.keyway and b.keyway) or (a.zone and b.zone) or (a.datum and b.datum)
    return plain and not clash and (a.d, a.fit, a.ra, a.finish) == (b.d, b.fit, b.ra, b.finish)


def _joined(a: Step, b: Step) -> Step:
    strictest = {t.kind: t for t in sorted((*a.tolerances, *b.tolerances), key=lambda t: -t.value)}
    return replace(
        a,
        length=round(a.length + b.length, 6),
        right=b.right,
        keyway=a.keyway or b.keyway,
        zone=a.zone or b.zone,
        grooves=a.grooves + b.grooves,
        holes=a.holes + b.holes,
        shoulders=a.shoulders + b.shoulders,
        tolerances=tuple(strictest.values()),
        datum=a.datum or b.datum,
    )
