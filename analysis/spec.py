"""The tables of a job that load and check the shaft. docs/job-file.md explains each key."""

from typing import Annotated, Any, Literal

from pydantic import Field, model_validator

from ..geometry.spec import MAX_STEPS, BearingType, Diameter, Flag, Length, Number, Positive, ShaftSpec, Spec, Words

Factor = Annotated[float, Field(strict=True, ge=0.1, le=50)]
Share = Annotated[float, Field(strict=True, ge=0, le=1)]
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
    method: Literal["manual", "gost-25.504", "chernavsky", "ivanov"] = "manual"
    moduli: Literal["solid", "handbook"] = "solid"
    s: Factor = 1.7
    s_yield: Factor = 1.5
    crushing: Annotated[float, Field(strict=True, ge=10, le=1000)] | None = None
    key_shear: Annotated[float, Field(strict=True, ge=10, le=1000)] | None = None
    shear: Flag = False
    deflection: Positive | None = None
    slope: Positive | None = None
    twist: Positive | None = None
    nut_stress: Annotated[float, Field(strict=True, ge=10, le=1500)] = 200.0
    nut_friction: Share = 0.15

    @model_validator(mode="before")
    @classmethod
    def _practicums_factors(cls, keys: Any) -> Any:
        """Its lesson 4 asks for s of 1.5, and for a stress at overload under 0.8 of yield."""
        return {"s": 1.5, "s_yield": 1.25} | keys if isinstance(keys, dict) and keys.get("method") == "ivanov" else keys


class ReliabilitySpec(Spec):
    """The defaults are the worked example's of the reliability coursework; v stands for a coefficient of variation."""

    required: Annotated[float, Field(strict=True, ge=0.5, le=0.99999)] = 0.99
    v1: Share = 0.05
    v2: Share = 0.08
    v3: Share = 0.02
    va: Share = 0.3
    allowable: Annotated[float, Field(strict=True, ge=5, le=1000)] = 70.0
    friction: Share = 0.12
    relaxation: Annotated[float, Field(strict=True, ge=1, le=5)] = 1.5
    hub_yield: Annotated[float, Field(strict=True, ge=50, le=2500)] = 300.0
    v_friction: Share = 0.095
    v_torque: Share = 0.2
    v_yield: Share = 0.1


class LoadedSpec(ShaftSpec):
    load: Annotated[tuple[LoadSpec, ...], Field(max_length=MAX_STEPS)] = ()
    section: Annotated[tuple[SectionSpec, ...], Field(max_length=MAX_STEPS)] = ()
    bearings: BearingsSpec = Field(default_factory=BearingsSpec.model_construct)
    design: DesignSpec = Field(default_factory=DesignSpec.model_construct)
    reliability: ReliabilitySpec | None = None
    check: CheckSpec = Field(default_factory=CheckSpec.model_construct)
