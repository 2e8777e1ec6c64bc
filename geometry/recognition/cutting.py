"""Puts the keyways, splines and cross holes that were found onto the steps."""

from itertools import accumulate, pairwise
from math import ceil, floor, pi
from typing import Any

import numpy as np

from ..features import SIDES, half_chord
from ..standards import CONICAL_ENDS, PARALLEL_KEYS, SPLINES, WASHER_SLOTS, WOODRUFF_KEYS
from .contour import JOINT
from .milling import AXIS, Slot, cross_holes_in, slots_in, spline_floors, turn_of, walls
from .patches import ASKEW, Patch, snapped


def _key_height(b: float, t1: float, disc: float | None) -> float:
    """The model does not hold it, so it is that of the standard key that comes nearest."""
    rows = [row for row in WOODRUFF_KEYS if row["disc"] == disc] if disc else [*PARALLEL_KEYS, *CONICAL_ENDS]
    row = min(rows, key=lambda row: (abs(row["b"] - b), abs(row["t1"] - t1)), default=None)
    return row["h"] if row and row["h"] > t1 else round(t1 + b / 3, 1)


def _key(slot: Slot, step: dict[str, Any], left: float) -> dict[str, Any]:
    r = (step["d"] + step.get("cone", {}).get("small_d", step["d"])) / 4
    b, t1, cutter_d = snapped(slot.b), snapped(r - slot.floor), slot.cutter_d and snapped(slot.cutter_d)
    low, high = slot.span[0] - left, slot.span[1] - left
    # A chamfer may cut an open slot's floor short of the face.
    opens = not slot.rounded[0] and low < b / 2, not slot.rounded[1] and high > step["length"] - b / 2
    low, high = 0 if opens[0] else low, step["length"] if opens[1] else high
    if cutter_d and high - low < JOINT:
        key = {"kind": "woodruff", "b": b, "h": _key_height(b, t1, cutter_d), "t1": t1, "cutter_d": cutter_d}
        return key | {"offset": round(low - half_chord(cutter_d / 2, t1), 3)}
    key = {"b": b, "h": _key_height(b, t1, None), "t1": t1, "length": snapped(high - low)}
    key |= {"open": True} if any(opens) else {"offset": snapped(low)}
    return key | ({"cutter": "disc", "cutter_d": cutter_d} if cutter_d else {})


def _is_washer_slot(slot: Slot, d: float) -> bool:
    sizes = (d, snapped(slot.b), snapped(d / 2 + slot.floor))
    fits = any(sizes == (row["thread_d"], row["slot_width"], row["size_across_slot"]) for row in WASHER_SLOTS)
    return fits and not all(slot.rounded)


def _edges(steps: list[dict[str, Any]]) -> list[float]:
    return list(accumulate((step["length"] for step in steps), initial=0.0))


def _part_between(steps: list[dict[str, Any]], low: float, high: float, patches: list[Patch]) -> None:
    """A step has one keyway, so a cylinder with two becomes two steps, parted where nothing is cut."""
    edges = _edges(steps)
    index = int(np.searchsorted(edges, low)) - 1
    step, left = steps[index], edges[index]
    if high - low < 1 or high > edges[index + 1] or "cone" in step or "d" not in step:
        return
    cuts = [p.span for p in patches if low < p.span[0] and p.span[1] < high]
    free = (x for x in range(ceil(low + 0.3), floor(high - 0.3) + 1) if not any(a - 1 < x < b + 1 for a, b in cuts))
    if (x := min(free, key=lambda x: abs(2 * x - low - high), default=None)) is None:
        return
    length, grooves = round(x - left, 3), step.pop("grooves", [])
    halves = [
        step | {"length": length, "right": "none"},
        step | {"length": round(step["length"] - length, 3), "left": "none"},
    ]
    for groove in grooves:
        later = groove["offset"] > length
        halves[later].setdefault("grooves", []).append(groove | {"offset": round(groove["offset"] - later * length, 3)})
    for half in halves:
        if "pitch" in half and not any(half[side] != "none" and half[side]["kind"] == "undercut" for side in SIDES):
            half["role"] = "free"
            del half["pitch"]
    steps[index : index + 1] = halves


def add_cuts(steps: list[dict[str, Any]], patches: list[Patch]) -> tuple[list[float], bool]:
    """Returns the turns about the axis at which the cuts lie, and whether the keyways share a plane."""
    slots = slots_in(patches)
    for before, after in pairwise(slots):
        _part_between(steps, max(p.span[1] for p in before.patches), min(p.span[0] for p in after.patches), patches)
    edges = _edges(steps)

    def step_at(x: float) -> tuple[dict[str, Any], float]:
        index = int(np.clip(np.searchsorted(edges, x) - 1, 0, len(steps) - 1))
        return steps[index], edges[index]

    turns = []
    for slot in slots:
        step, left = step_at(sum(slot.span) / 2)
        if "d" not in step:
            continue
        key = _key(slot, step, left)
        if step["role"] == "thread" and _is_washer_slot(slot, step["d"]):
            step |= {"slot": True, "slot_length": key["length"]}
        elif step.setdefault("key", key) == key and any(
            s.way @ slot.way < ASKEW - 1 and step_at(s.span[0] + JOINT)[0] is step for s in slots
        ):
            step["key"] = key | {"count": 2}
        turns.append(turn_of(slot.way))
    in_plane = all(abs(slot.way @ slots[0].way) > 1 - ASKEW for slot in slots)
    for hole in cross_holes_in([p for p in patches if not any(p in slot.patches for slot in slots)]):
        step, left = step_at(hole.x)
        step.setdefault("holes", []).append({"d": snapped(hole.d), "offset": snapped(hole.x - left)})
        turns.append(turn_of(hole.way))
    for step, left, right in zip(steps, edges, edges[1:], strict=False):
        for row in (row for row in SPLINES if row["D_outer"] == step.get("d")):
            floors = spline_floors(patches, row["d_inner"], left, right)
            flanks = [
                (p, n)
                for p, n, offset in walls(patches)
                if abs(2 * offset - row["tooth_width"]) < JOINT and left < p.points[0, 0] < right
            ]
            if len(floors) >= row["teeth"] and flanks:
                step |= {
                    "role": "spline",
                    "spline": {"series": row.text("series"), "length": snapped(np.ptp(floors[0].span))},
                }
                turns.append(turn_of(np.cross(AXIS, flanks[0][1])))
    return list(dict.fromkeys(round(turn % (2 * pi), 6) for turn in turns)), in_plane
