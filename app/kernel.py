"""The one door to the CAD kernel, whose import takes seconds and needs a system library."""

from typing import TYPE_CHECKING

from ..geometry.findings import refuse
from ..geometry.messages import msg
from ..geometry.model import Shaft

if TYPE_CHECKING:
    import cadquery as cq


def load_kernel() -> None:
    try:
        import cadquery  # noqa: F401
    except ImportError as error:
        message = msg(
            "CadQuery cannot be loaded ({reason}). On Linux it needs libGL: install it, for example with "
            "'sudo apt-get install libgl1 libxrender1'. Elsewhere, install shaftcad again.",
            reason=str(error),
        )
        raise refuse(message) from None


def use_one_core() -> None:
    """For a process that shares the machine with others of ours: the kernel's own threads would only wait."""
    load_kernel()
    from OCP.OSD import OSD_ThreadPool  # pyright: ignore[reportAttributeAccessIssue]

    OSD_ThreadPool.DefaultPool_s().Init(1)


def solid_of(shaft: Shaft) -> "cq.Solid":
    from ..geometry.solid import build_solid

    return build_solid(shaft)


def volume_of(solid: "cq.Solid") -> float:
    from ..geometry.solid import volume_of

    return volume_of(solid)
