"""Cross-sections cut from the solid, and their properties."""

from dataclasses import dataclass
from functools import lru_cache

import cadquery as cq
from OCP.Bnd import Bnd_Box  # pyright: ignore[reportAttributeAccessIssue]
from OCP.BRep import BRep_Tool  # pyright: ignore[reportAttributeAccessIssue]
from OCP.BRepAdaptor import BRepAdaptor_Surface  # pyright: ignore[reportAttributeAccessIssue]
from OCP.BRepAlgoAPI import BRepAlgoAPI_Section  # pyright: ignore[reportAttributeAccessIssue]
from OCP.BRepBndLib import BRepBndLib  # pyright: ignore[reportAttributeAccessIssue]
from OCP.BRepBuilderAPI import BRepBuilderAPI_MakeFace  # pyright: ignore[reportAttributeAccessIssue]
from OCP.BRepGProp import BRepGProp  # pyright: ignore[reportAttributeAccessIssue]
from OCP.gp import gp_Dir, gp_Pln, gp_Pnt  # pyright: ignore[reportAttributeAccessIssue]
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


def _filled(outline: cq.Wire) -> cq.Shape:
    return cq.Face(BRepBuilderAPI_MakeFace(outline.wrapped, True).Face())


def _faces_across(faces: list[tuple[cq.Face, Bnd_Box]], x: float) -> cq.Shape | None:
    """The same section from only the faces that the plane meets, which is far quicker. None if it does not close."""
    plane = gp_Pln(gp_Pnt(x, 0, 0), gp_Dir(1, 0, 0))
    met = [face for face, box in faces if not box.IsOut(plane)]
    if len(met) == 1 and met[0].geomType() == "CYLINDER":  # a face that is met alone goes all the way round
        cylinder = BRepAdaptor_Surface(met[0].wrapped).Cylinder()
        _, y, z = cylinder.Location().Coord()
        return _filled(cq.Wire.makeCircle(cylinder.Radius(), (x, y, z), (1, 0, 0)))
    edges = cq.Shape.cast(BRepAlgoAPI_Section(cq.Compound.makeCompound(met).wrapped, plane).Shape()).Edges()
    wires = cq.Wire.combine(edges, 1e-5) if edges else []
    # With a second outline, only the kernel's Boolean tells metal from a hole.
    return _filled(wires[0]) if len(wires) == 1 and BRep_Tool.IsClosed_s(wires[0].wrapped) else None


@lru_cache(maxsize=1)
def _boxed_faces(solid: cq.Solid) -> list[tuple[cq.Face, Bnd_Box]]:
    boxed = [(face, Bnd_Box()) for face in solid.Faces()]
    for face, box in boxed:
        # The kernel's box of a fillet is loose. Its outline, which has the seam in it, reaches as far along x.
        BRepBndLib.Add_s((face.outerWire() if face.geomType() == "TORUS" else face).wrapped, box)
    return boxed


def measure_section(solid: cq.Solid, x: float, r: float, *, trim: bool = False) -> Moduli:
    """r is the section's outer radius; with `trim`, metal outside it (threads, teeth) does not count."""
    section = None if trim else _faces_across(_boxed_faces(solid), x)
    box = None if section is None else section.BoundingBox()
    if section is None or box is None or max(box.ylen, box.zlen) > 2 * r + 2:
        section = cut_section(solid, x, r if trim else r + 1)
        box = section.BoundingBox()
    properties = GProp_GProps()
    BRepGProp.SurfaceProperties_s(section.wrapped, properties)
    centre, inertia = properties.CentreOfMass(), properties.MatrixOfInertia()
    # Every feature is symmetric about y or z, so those are principal axes.
    about_z = inertia.Value(3, 3) / max(box.ymax - centre.Y(), centre.Y() - box.ymin)
    about_y = inertia.Value(2, 2) / max(box.zmax - centre.Z(), centre.Z() - box.zmin)
    return Moduli(properties.Mass(), min(about_y, about_z), inertia.Value(1, 1) / r)
