"""Keys and splines in crushing and in shear."""

from dataclasses import dataclass

from ..geometry.findings import Finding
from ..geometry.fits import split_field
from ..geometry.messages import msg
from ..geometry.model import TOUCH, Shaft, Step
from ..geometry.standards import SPLINES
from .loading import Loading
from .quantity import Quantity, derive
from .spec import LoadedSpec

ON_TRANSITION_FIT, ON_INTERFERENCE_FIT = 150.0, 200.0  # MPa in crushing, for a steel hub
SHEAR_SHARE = 0.6  # of the allowable crushing stress; from recall
UNEVEN = 0.75  # the share of two keys, or of splines, that really bears; from recall
WOODRUFF_LENGTH = 0.95  # of the key's diameter, as in table 2.11


@dataclass(frozen=True)
class JointCheck:
    step: Step
    crushing: Quantity
    shear: Quantity
    allowed_crushing: float
    allowed_shear: float
    findings: tuple[Finding, ...]


def _mm(symbol: str, value: float) -> Quantity:
    return Quantity(symbol, value, "mm")


def _key_stresses(step: Step, torque: Quantity, hub: float | None) -> tuple[Quantity, Quantity]:
    key = step.keyway
    assert key
    if key.kind == "woodruff":
        length = derive("l_р", f"{WOODRUFF_LENGTH} * D", "mm", "2.11", D=_mm("D", key.cutter_d or 0))
    elif key.cutter_d:  # a square-ended key
        length = derive("l_р", "l", "mm", l=_mm("l", key.length))
    else:
        length = derive("l_р", "l - b / 2" if key.open else "l - b", "mm", l=_mm("l", key.length), b=_mm("b", key.b))
    if hub and hub < length.value:  # only what lies under the hub bears
        length = derive("l_р", "hub", "mm", hub=_mm("l_ст", hub))
    sizes = {"T": torque, "d": _mm("d", 2 * step.radius(step.middle)), "l": length}
    shared = f"{2 * UNEVEN} * " * (key.count == 2)
    heights = {"h": _mm("h", key.h), "t": _mm("t_1", key.t1)}
    crushing = derive("σ_см", f"2000 * T / ({shared}d * (h - t) * l)", "MPa", **sizes, **heights)
    return crushing, derive("τ_ср", f"2000 * T / ({shared}d * b * l)", "MPa", b=_mm("b", key.b), **sizes)


def _spline_stresses(step: Step, torque: Quantity, hub: float | None) -> tuple[Quantity, Quantity]:
    spline = step.spline
    assert spline
    chamfer = Quantity("f", SPLINES.exact("D_outer", step.d)["chamfer"], "mm", SPLINES.title)
    diameters = {"D": _mm("D", step.d), "d": _mm("d", spline.inner_d)}
    height = derive("h", "(D - d) / 2 - 2 * f", "mm", f=chamfer, **diameters)
    sizes = {"T": torque, "z": Quantity("z", spline.teeth), "l": _mm("l", min(spline.length, hub or spline.length))}
    crushing = derive("σ_см", f"4000 * T / ({UNEVEN} * z * (D + d) * h * l)", "MPa", h=height, **sizes, **diameters)
    return crushing, derive(
        "τ_ср", f"2000 * T / ({UNEVEN} * z * d * b * l)", "MPa", b=_mm("b", spline.b), d=diameters["d"], **sizes
    )


def check_joints(shaft: Shaft, spec: LoadedSpec, loading: Loading) -> tuple[JointCheck, ...]:
    """Each under the torque that enters or leaves on its step. A tight fit is given no share of it."""
    checks = []
    for step in shaft.steps:
        if not (step.spline or (step.keyway and step.keyway.kind != "washer")):
            continue
        loads = [load for load in loading.cases[0].beam.loads if step.x - TOUCH <= load.at <= step.end + TOUCH]
        entering, leaving = (sum(max(sign * load.moment[0], 0) for load in loads) for sign in (1, -1))
        if not (size := max(entering, leaving)):
            continue
        torque = Quantity("T", size, "N·m")
        hubs = (mount.hub_length for mount in spec.mount if mount.kind != "bearing" and step.x <= mount.at <= step.end)
        hub = next(hubs, None)
        crushing, shear = (_spline_stresses if step.spline else _key_stresses)(step, torque, hub)
        tight = step.cone or (step.fit and not step.spline and split_field(step.fit)[0] >= "p")
        allowed = spec.check.crushing or (ON_INTERFERENCE_FIT if tight else ON_TRANSITION_FIT)
        allowed_shear, findings = spec.check.key_shear or SHEAR_SHARE * allowed, []
        for code, kind, stress, limit in (
            ("crushing", msg("crushing"), crushing, allowed),
            ("shear", msg("shear"), shear, allowed_shear),
        ):
            if not 0 <= stress.value <= limit:
                message = msg(
                    "Step {n}: the joint's stress in {kind} is {stress} MPa, over {limit}. "
                    "Lengthen it, enlarge the step, or take two keys or splines.",
                    n=step.number + 1,
                    kind=kind,
                    stress=round(stress.value + 0.05, 1),
                    limit=limit,
                )
                findings.append(Finding(f"key-{code}", "error", message, step.middle))
        checks.append(JointCheck(step, crushing, shear, allowed, allowed_shear, tuple(findings)))
    return tuple(checks)
