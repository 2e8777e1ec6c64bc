"""What the user may say about a shaft. Whatever is None, the rules supply. docs/job-file.md explains each key."""

from math import prod
from typing import Annotated, Any, Literal

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, model_validator

from .features import CornerKind, Finish, HardeningKind, Side, ToleranceKind
from .messages import msg

Role = Literal["end", "seal", "bearing", "hub", "collar", "free", "thread", "spline", "pinion", "worm"]
MountKind = Literal[
    "bearing", "spur", "helical", "herringbone", "bevel", "worm", "wormwheel", "coupling", "pulley", "sprocket"
]
BearingType = Literal["deep_groove", "angular_ball", "cylindrical", "tapered"]
MAX_STEPS = 200
HUB_DIAMETER = 1.8  # of the bore, where a mount does not give it


def _as_text(value: Any) -> Any:
    return str(value) if type(value) is int else value


def _kind_alone(value: Any) -> Any:
    """`key = "parallel"` is short for `key = {kind = "parallel"}`."""
    if value is False:
        return {"kind": "none"}
    return {"kind": value} if isinstance(value, str) else {} if value is True else value


def _as_list(value: Any) -> Any:
    return [_kind_alone(item) for item in (value if isinstance(value, list | tuple) else [value])]


Number = Annotated[float, Field(strict=True, ge=-1e9, le=1e9)]
Positive = Annotated[float, Field(strict=True, gt=0, le=1e9)]
Size = Annotated[float, Field(strict=True, ge=0.05, le=500)]
Diameter = Annotated[float, Field(strict=True, ge=6, le=500)]
Length = Annotated[float, Field(strict=True, ge=0.5, le=10_000)]
Offset = Annotated[float, Field(strict=True, ge=0, le=100_000)]
Roughness = Annotated[float, Field(strict=True, ge=0.01, le=100)]
Angle = Annotated[float, Field(strict=True, ge=-360, le=360)]
Accuracy = Annotated[int, Field(strict=True, ge=3, le=12)]
Flag = Annotated[bool, Field(strict=True)]
Words = Annotated[str, BeforeValidator(_as_text), Field(max_length=200)]
Short = BeforeValidator(_kind_alone)


class Spec(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, defer_build=True)

    def is_default(self, key: str) -> bool:
        return getattr(self, key) == type(self).model_fields[key].default


class PartSpec(Spec):
    name: Words = ""
    designation: Words = ""
    author: Words = ""
    checker: Words = ""
    organisation: Words = ""
    ra: Roughness | None = None
    centre_holes: Literal["A", "B", "none"] = "B"


class HardeningSpec(Spec):
    kind: HardeningKind | Literal["none"] = "induction"
    depth: Words | None = None
    hardness: Words | None = None


class ZoneSpec(HardeningSpec):
    offset: Offset | None = None
    length: Length | None = None


class MaterialSpec(Spec):
    grade: Words = "45"
    standard: Words | None = None
    sigma_b: Annotated[float, Field(strict=True, ge=200, le=2500)] | None = None
    sigma_y: Positive | None = None
    sigma_1: Positive | None = None
    tau_1: Positive | None = None
    psi_sigma: Annotated[float, Field(strict=True, ge=0, le=1)] | None = None
    psi_tau: Annotated[float, Field(strict=True, ge=0, le=1)] | None = None
    alloy: Flag | None = None
    hardness: Words | None = None
    hardening: Annotated[HardeningSpec, Short] | None = None


class MotorSpec(Spec):
    power: Positive
    speed: Annotated[float, Field(strict=True, ge=0.01, le=40_000)]


class StageSpec(Spec):
    """A transmission between the motor and the shaft: its ratio, or the teeth or diameters that give it."""

    ratio: Annotated[float, Field(strict=True, ge=0.01, le=1000)] | None = None
    driver: Length | None = None
    driven: Length | None = None
    efficiency: Annotated[float, Field(strict=True, ge=0.1, le=1)] = 1.0

    @model_validator(mode="after")
    def _one_way(self) -> "StageSpec":
        if bool(self.driver) != bool(self.driven) or (self.ratio and self.driver):
            raise ValueError(msg("give either ratio, or both driver and driven."))
        return self

    @property
    def reduction(self) -> float:
        return self.ratio or (self.driven or 1) / (self.driver or 1)


class DutySpec(Spec):
    motor: MotorSpec | None = None
    stage: Annotated[tuple[StageSpec, ...], Field(max_length=10)] = ()
    torque: Positive | None = None
    power: Positive | None = None
    speed: Annotated[float, Field(strict=True, ge=0.01, le=40_000)] | None = None
    life: Positive | None = None
    overload: Annotated[float, Field(strict=True, ge=1, le=20)] = 2.0
    reversing: Flag = False
    rotation: Literal["ccw", "cw"] = "ccw"

    @model_validator(mode="after")
    def _one_source(self) -> "DutySpec":
        if self.motor and (self.torque or self.power or self.speed):
            raise ValueError(msg("a motor sets both the torque and the speed. Remove torque, power and speed."))
        if self.stage and not self.motor:
            raise ValueError(msg("the stages need their motor. Add motor = {{power = 4, speed = 1440}}."))
        return self

    @property
    def shaft_speed(self) -> float | None:
        return self.motor.speed / prod(stage.reduction for stage in self.stage) if self.motor else self.speed


class KeySpec(Spec):
    kind: Literal["parallel", "woodruff", "none"] = "parallel"
    b: Size | None = None
    h: Size | None = None
    t1: Size | None = None
    length: Length | None = None
    offset: Offset | None = None
    x: Offset | None = None
    open: Flag = False
    cutter: Literal["end", "disc"] = "end"
    cutter_d: Diameter | None = None
    count: Annotated[int, Field(strict=True, ge=1, le=2)] = 1
    fit: Words | None = None
    ra: Roughness | None = None


class CornerSpec(Spec):
    kind: CornerKind | Literal["fillet", "chamfer", "lead-in", "none"] | None = None
    r: Size | None = None
    r1: Size | None = None
    b: Size | None = None
    depth: Size | None = None
    c: Size | None = None
    angle: Annotated[float, Field(strict=True, ge=3, le=85)] | None = None


class GrooveSpec(Spec):
    kind: Literal["ring", "relief"] = "ring"
    offset: Offset | None = None
    standard: Literal["gost", "din"] = "gost"
    d: Size | None = None
    b: Size | None = None
    r: Size | None = None


class HoleSpec(Spec):
    d: Annotated[float, Field(strict=True, ge=1, le=250)]
    offset: Offset | None = None


class GuideSpec(Spec):
    length: Length | None = None
    side: Side | None = None
    fit: Words | None = None


class SplineSpec(Spec):
    series: Literal["light", "medium"] | None = None
    length: Length | None = None
    fit: Words | None = None


class GearSpec(Spec):
    kind: Literal["spur", "helical", "herringbone", "bevel"] | None = None
    module: Annotated[float, Field(strict=True, ge=0.5, le=25)] | None = None
    teeth: Annotated[int, Field(strict=True, ge=1, le=300)] | None = None
    helix_angle: Annotated[float, Field(strict=True, ge=0, le=45)] | None = None
    hand: Side | None = None
    shift: Annotated[float, Field(strict=True, ge=-1, le=1)] = 0.0
    accuracy: Accuracy | None = None
    q: Annotated[float, Field(strict=True, ge=6, le=25)] | None = None
    cone_angle: Annotated[float, Field(strict=True, ge=5, le=60)] | None = None
    apex: Side | None = None
    ra: Roughness | None = None


class ConeSpec(Spec):
    small_d: Diameter
    apex: Side = "right"


class StepSpec(Spec):
    role: Role = "free"
    d: Diameter | None = None
    length: Length | None = None
    series: Literal["long", "short"] | None = None
    fit: Words | None = None
    ra: Roughness | None = None
    finish: Finish | None = None
    shoulder_ra: Roughness | None = None
    taper: Flag = False
    cone: ConeSpec | None = None
    fastening: Literal["thread", "hole", "none"] | None = None
    key: Annotated[KeySpec, Short] | None = None
    left: Annotated[CornerSpec, Short] | None = None
    right: Annotated[CornerSpec, Short] | None = None
    guide: Annotated[GuideSpec, Short] | None = None
    pitch: Annotated[float, Field(strict=True, ge=0.5, le=6)] | None = None
    slot: Flag = False
    slot_length: Length | None = None
    spline: SplineSpec | None = None
    gear: GearSpec | None = None
    grooves: Annotated[tuple[GrooveSpec, ...], BeforeValidator(_as_list), Field(max_length=8)] = ()
    holes: Annotated[tuple[HoleSpec, ...], BeforeValidator(_as_list), Field(max_length=8)] = ()
    hardening: Annotated[ZoneSpec, Short] | None = None
    tolerances: dict[ToleranceKind, Annotated[float, Field(strict=True, ge=0, le=5)]] = {}


class BoreSpec(Spec):
    d: Annotated[float, Field(strict=True, ge=2, le=450)]
    depth: Length | None = None
    side: Side = "left"


class EndHoleSpec(Spec):
    kind: Literal["A", "B", "tapped", "bore", "none"]
    d: Annotated[float, Field(strict=True, ge=1, le=450)] | None = None
    depth: Length | None = None
    thread_depth: Length | None = None
    chamfer: Size | None = None
    flat: Flag = False


class EndsSpec(Spec):
    left: Annotated[EndHoleSpec, Short] | None = None
    right: Annotated[EndHoleSpec, Short] | None = None


class OwnBearingSpec(Spec):
    type: BearingType = "deep_groove"
    d: Diameter
    outer_d: Length
    width: Size
    r: Annotated[float, Field(strict=True, ge=0.5, le=12)]
    c: Annotated[float, Field(strict=True, ge=500, le=1e8)]  # N; the floor catches a rating typed in kN
    c0: Annotated[float, Field(strict=True, ge=500, le=1e8)]
    contact_angle: Annotated[float, Field(strict=True, ge=10, le=40)] | None = None
    e: Annotated[float, Field(strict=True, ge=0.1, le=2)] | None = None
    y: Annotated[float, Field(strict=True, ge=0.3, le=5)] | None = None

    @model_validator(mode="after")
    def _complete(self) -> "OwnBearingSpec":
        if self.outer_d <= self.d:
            raise ValueError(msg("the outer diameter must exceed the bore. Check outer_d and d."))
        if not self.contact_angle and (self.type == "angular_ball" or (self.type == "tapered" and not self.e)):
            raise ValueError(msg("this type needs its contact angle. Add contact_angle, or e for a tapered one."))
        return self


class MountSpec(Spec):
    kind: MountKind
    at: Number = 0.0  # only a job without steps may leave it out
    designation: Words | None = None
    bearing: OwnBearingSpec | None = None
    fixed: Flag = False
    drive: Literal["in", "out"] | None = None
    torque: Positive | None = None
    pitch_diameter: Annotated[float, Field(strict=True, ge=5, le=20_000)] | None = None
    helix_angle: Annotated[float, Field(strict=True, ge=0, le=45)] | None = None
    cone_angle: Annotated[float, Field(strict=True, gt=0, lt=90)] | None = None
    hand: Side | None = None
    hub_length: Length | None = None
    accuracy: Accuracy | None = None
    mesh_angle: Angle = 0.0
    force: Annotated[float, Field(strict=True, ge=0, le=1e9)] | None = None
    ft: Annotated[float, Field(strict=True, ge=0, le=1e9)] | None = None
    fr: Number | None = None
    fa: Number | None = None
    force_factor: Literal[125, 250] = 125
    apex: Side | None = None
    module: Annotated[float, Field(strict=True, ge=0.5, le=25)] | None = None
    teeth: Annotated[int, Field(strict=True, ge=1, le=1000)] | None = None
    mate_torque: Positive | None = None
    mate_diameter: Annotated[float, Field(strict=True, ge=5, le=20_000)] | None = None
    coupling: Literal["pin", "toroidal", "none"] | None = None
    service_factor: Annotated[float, Field(strict=True, ge=1, le=5)] = 1.25
    chamfer: Size | None = None
    hub_diameter: Length | None = None
    mass: Annotated[float, Field(strict=True, ge=0, le=1e5)] | None = None
    # For the designer.
    d: Diameter | None = None
    seat: StepSpec | None = None
    integral: Flag | None = None

    @property
    def placed(self) -> bool:
        return "at" in self.model_fields_set


class ShaftSpec(Spec):
    """The tables of a job that shape the shaft."""

    # Constructed, not validated: each table's own validator would be built for this alone, at every start.
    part: PartSpec = Field(default_factory=PartSpec.model_construct)
    material: MaterialSpec = Field(default_factory=MaterialSpec.model_construct)
    duty: DutySpec = Field(default_factory=DutySpec.model_construct)
    step: Annotated[tuple[StepSpec, ...], Field(max_length=MAX_STEPS)] = ()
    mount: Annotated[tuple[MountSpec, ...], Field(max_length=MAX_STEPS)] = ()
    bore: BoreSpec | None = None
    ends: EndsSpec = Field(default_factory=EndsSpec.model_construct)
