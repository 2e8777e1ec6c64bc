"""The tables of a job that load and check the shaft. docs/job-file.md explains each key."""

from typing import Annotated, Literal

from pydantic import Field

from ..geometry.spec import MAX_STEPS, BearingType, Diameter, Flag, Length, Number, Positive, ShaftSpec, Spec, Words

Factor = Annotated[float, Field(strict=True, ge=0.1, le=50)]
Vector = Annotated[tuple[Number, ...], Field(min_length=3, max_length=3)]


class LoadSpec(Spec):
    at: Number
    force: Vector = (0.0, 0.0, 0.0)
    moment: Vector = (0.0, 0.0, 0.0)


class SectionSpec(Spec):
    at: Number
    name: Words = ""
    k_sigma_ratio: Annotated[float, Field(strict=True, ge=1, le=50)] | None = None
    k_tau_ratio: Annotated[float, Field(strict=True, ge=1, le=50)] | None = None
    kf: Annotated[float, Field(strict=True, ge=0.1, le=1)] | None = None
    kv: Factor | None = None


class BearingsSpec(Spec):
    type: BearingType | None = None
    arrangement: Literal["face-to-face", "back-to-back"] | None = None
    shift: Flag = True
    load_factor: Annotated[float, Field(strict=True, ge=1, le=3)] = 1.3
    temperature: Annotated[float, Field(strict=True, ge=-60, le=250)] = 100.0
    a23: Annotated[float, Field(strict=True, ge=0.1, le=5)] | None = None


class DesignSpec(Spec):
    tau: Annotated[float, Field(strict=True, ge=5, le=100)] | None = None
    gap: Annotated[float, Field(strict=True, ge=5, le=500)] = 10.0
    collar_d: Diameter | None = None
    seal_d: Diameter | None = None
    seal_length: Length | None = None
    steels: Annotated[tuple[Words, ...], Field(max_length=8)] = ()
    hardening: tuple[Literal["induction", "nitriding", "rolling", "shot-peening"], ...] = ()


class CheckSpec(Spec):
    method: Literal["manual"] = "manual"
    moduli: Literal["solid", "handbook"] = "solid"
    s: Factor = 1.7
    s_yield: Factor = 1.5
    crushing: Annotated[float, Field(strict=True, ge=10, le=1000)] | None = None
    key_shear: Annotated[float, Field(strict=True, ge=10, le=1000)] | None = None
    shear: Flag = False
    deflection: Positive | None = None
    slope: Positive | None = None
    twist: Positive | None = None


class LoadedSpec(ShaftSpec):
    load: Annotated[tuple[LoadSpec, ...], Field(max_length=MAX_STEPS)] = ()
    section: Annotated[tuple[SectionSpec, ...], Field(max_length=MAX_STEPS)] = ()
    bearings: BearingsSpec = Field(default_factory=BearingsSpec)
    design: DesignSpec = Field(default_factory=DesignSpec)
    check: CheckSpec = Field(default_factory=CheckSpec)
