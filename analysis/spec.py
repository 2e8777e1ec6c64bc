"""The tables of a job that load and check the shaft. docs/job-file.md explains each key."""

from typing import Annotated, Literal

from pydantic import Field

from ..geometry.spec import MAX_STEPS, Number, ShaftSpec, Spec, Words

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


class CheckSpec(Spec):
    method: Literal["manual"] = "manual"
    moduli: Literal["solid", "handbook"] = "solid"
    s: Factor = 1.7
    s_yield: Factor = 1.5


class LoadedSpec(ShaftSpec):
    load: Annotated[tuple[LoadSpec, ...], Field(max_length=MAX_STEPS)] = ()
    section: Annotated[tuple[SectionSpec, ...], Field(max_length=MAX_STEPS)] = ()
    check: CheckSpec = Field(default_factory=CheckSpec)
