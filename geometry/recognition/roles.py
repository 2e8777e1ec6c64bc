"""Guesses what each step is for. Every guess is only a role, and changes no shape."""

from itertools import combinations
from typing import Any

from ..bearings import catalogue


def guess_roles(steps: list[dict[str, Any]]) -> None:
    sizes = [step.get("d", 1e3) for step in steps]
    last = len(steps) - 1
    for index, step in enumerate(steps):
        if step["role"] == "free" and "key" in step:
            outer = [steps[:index], steps[index + 1 :]]
            step["role"] = "end" if any(all(other["role"] == "thread" for other in side) for side in outer) else "hub"
    bores = {bearing.d for bearing in catalogue().values()}

    def takes_bearing(index: int) -> bool:
        step, clear = (
            steps[index],
            any(max(side, default=0) <= sizes[index] for side in (sizes[:index], sizes[index + 1 :])),
        )
        return step["role"] == "free" and "cone" not in step and step["d"] in bores and step["length"] >= 8 and clear

    def likeness(pair: tuple[int, int]) -> tuple[bool, bool, float]:
        first, second = pair
        return (
            max(sizes[first:second]) > max(sizes[first], sizes[second]),
            sizes[first] == sizes[second],
            sizes[first] + sizes[second],
        )

    seats = max(combinations(filter(takes_bearing, range(len(steps))), 2), key=likeness, default=())
    for index in seats:
        steps[index]["role"] = "bearing"
    for index, step in enumerate(steps):
        if step["role"] != "free" or "cone" in step:
            continue
        beside = [n for n in (index - 1, index + 1) if 0 <= n <= last]
        if {steps[n]["role"] for n in beside} == {"bearing", "end"}:
            step["role"] = "seal"
        elif len(beside) == 2 and all(sizes[n] < step["d"] for n in beside) and step["length"] < 0.6 * step["d"]:
            step["role"] = "collar"
