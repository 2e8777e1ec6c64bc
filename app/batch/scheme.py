"""The mounts of a shaft that is given by the sizes of the manual's table 3.1 (its section 3.2)."""

from math import isclose
from typing import Any

from ...geometry.findings import refuse
from ...geometry.messages import msg


def _wheel(sizes: dict[str, float], at: float, suffix: str = "") -> dict[str, Any]:
    keys = {"ft": "ft", "fr": "fr", "fa": "fa", "d": "pitch_diameter"}
    given = {key: sizes[name + suffix] for name, key in keys.items() if name + suffix in sizes}
    return {"kind": "helical" if given.get("fa") else "spur", "at": at} | given


def scheme_mounts(sizes: dict[str, float], torque: object) -> list[dict[str, Any]]:
    """l1, l2 and l3 count from the left bearing; lк beyond the right one, and lm beyond the left."""
    if missing := tuple(name for name in ("l1", "l3") if name not in sizes):
        raise refuse(msg("{names} must be given: l1 places the wheel, and l3 is the span.", names=missing))
    l1, l2, l3 = sizes["l1"], sizes.get("l2"), sizes["l3"]
    wheels = [_wheel(sizes, l1)]
    carried = sizes.get("ft", 0) * sizes.get("d", 0) / 2000
    has_second = any(name in sizes for name in ("ft2", "d2"))
    if l2 and has_second:
        wheels.append(_wheel(sizes, l2, "2") | {"mesh_angle": 180})
    elif l2 and isinstance(torque, int | float) and isclose(2 * carried, torque, rel_tol=0.05):
        wheels.append(_wheel(sizes | {"fa": -sizes.get("fa", 0)}, l2))  # the other half of a split stage
    elif has_second or (l2 and not isclose(l1 + l2, l3)):  # some tables give the rest of the span as l2
        raise refuse(msg("a second wheel needs both its place l2, and Ft2 or d2. Add the one, or clear the other."))
    mounts = sorted([{"kind": "bearing", "at": 0}, {"kind": "bearing", "at": l3}, *wheels], key=lambda m: m["at"])

    def coupling(at: float | None, force: str) -> dict[str, Any]:
        keys = {"kind": "coupling", "at": at, "force": sizes.get(force)}
        return {key: value for key, value in keys.items() if value is not None}

    on_left, on_right = (bool(sizes.get(f"l{end}") or sizes.get(f"f{end}")) for end in "mk")
    if on_left:
        mounts.insert(0, coupling(-sizes["lm"] if sizes.get("lm") else None, "fm"))
    if on_right or not (on_left or has_second):
        mounts.append(coupling(l3 + sizes["lk"] if sizes.get("lk") else None, "fk"))
    return mounts
