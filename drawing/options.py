"""The [drawing] table of a job. docs/job-file.md explains each key."""

from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from ..geometry.messages import Language
from ..geometry.spec import Flag, Spec

LimitStyle = Literal["auto", "field", "numbers", "both"]
ScaleName = Literal["1:1", "1:2", "1:2.5", "1:4", "1:5", "1:10", "2:1", "2.5:1", "4:1", "5:1", "10:1"]


def _latin_with_point(value: Any) -> Any:
    return value.upper().replace("А", "A").replace(",", ".").replace(" ", "") if isinstance(value, str) else value


class DrawingSpec(Spec):
    lang: Language | None = None
    sheet: Annotated[Literal["A4", "A3", "A2", "A1"], BeforeValidator(_latin_with_point)] | None = None
    scale: Annotated[ScaleName, BeforeValidator(_latin_with_point)] | None = None
    flip: Flag | None = None
    breaks: Flag = True
    limits: LimitStyle = "auto"
    requirements: Annotated[tuple[Annotated[str, Field(max_length=600)], ...], Field(max_length=20)] = ()
    font: Literal["isocpeur.ttf", "gost_bu.ttf"] = "isocpeur.ttf"

    @property
    def scale_factor(self) -> float | None:
        if self.scale is None:
            return None
        paper, real = self.scale.split(":")
        return float(paper) / float(real)
