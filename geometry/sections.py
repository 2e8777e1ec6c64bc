"""Cross-sections cut from the solid, and their properties."""

from dataclasses import dataclass

import cadquery as cq
from OCP.BRepGProp import BRepGProp  # pyright: ignore[reportAttributeAccessIssue]
from OCP.GProp import GProp_GProps  # pyright: ignore[reportAttributeAccessIssue]


@dataclass(frozen=True)
class Moduli:
    area: float  # mm²
    w: float  # mm³: the least I/c about the centroid's principal axes
    wk: float  # mm³: Ip/r


def cut_section(solid: cq.Solid, x: float, r: float) -> cq.Shape:
    """The solid's section at x, within radius r."""
    disc = cq.Face.makeFromWires(cq.Wire.makeCircle(r, (x, 0, 0), (1, 0, 0)))
    return solid.intersect(disc)


def measure_section(solid: cq.Solid, x: float, r: float, *, trim: bool = False) -> Moduli:
    """r is the section's outer radius; with `trim`, metal outside it (threads, teeth) does not count."""
    section = cut_section(solid, x, r if trim else r + 1)
    properties = GProp_GProps()
    BRepGProp.SurfaceProperties_s(section.wrapped, properties)
    centre, inertia, box = properties.CentreOfMass(), properties.MatrixOfInertia(), section.BoundingBox()
    # Every feature is symmetric about y or z, so those are principal axes.
    about_z = inertia.Value(3, 3) / max(box.ymax - centre.Y(), centre.Y() - box.ymin)
    about_y = inertia.Value(2, 2) / max(box.zmax - centre.Z(), centre.Z() - box.zmin)
    return Moduli(properties.Mass(), min(about_y, about_z), inertia.Value(1, 1) / r)
