"""Finds the faces that the rebuilt solid does not have, whatever the reason."""

from math import cos, pi, sin

import cadquery as cq
import shapely
from OCP.BRep import BRep_Tool  # pyright: ignore[reportAttributeAccessIssue]
from OCP.BRepExtrema import BRepExtrema_DistShapeShape  # pyright: ignore[reportAttributeAccessIssue]
from OCP.gp import gp_Pnt  # pyright: ignore[reportAttributeAccessIssue]
from OCP.ShapeAnalysis import ShapeAnalysis_Surface  # pyright: ignore[reportAttributeAccessIssue]

from ..model import Shaft
from ..profile import meridian
from .contour import JOINT, trace
from .patches import Patch, rough_box

PROBES = 3  # points of a face that is not turned


def _distance(point: gp_Pnt, face: cq.Face) -> float:
    if face.geomType() in ("PLANE", "CYLINDER"):
        return BRepExtrema_DistShapeShape(cq.Vertex.makeVertex(*point.Coord()).wrapped, face.wrapped).Value()
    # That search misses points that lie on a torus, so here the whole surface stands for the face.
    surface = ShapeAnalysis_Surface(BRep_Tool.Surface_s(face.wrapped))
    surface.ValueOfUV(point, JOINT / 10)
    return surface.Gap()


def lost_faces(patches: list[Patch], turns: list[float], shaft: Shaft, solid: cq.Solid) -> list[Patch]:
    """A job does not say how far round the axis a cut lies, so a face may match at the turn of any cut."""
    outline = shapely.MultiLineString([trace(edge) for edge in meridian(shaft)])
    faces = [(face, rough_box(face)) for face in solid.Faces()]
    # The rebuilt keyways open toward +y or +z; its cross holes and splines point along y.
    angles = [turn - quarter for turn in turns for quarter in ((0, pi / 2), (0,))[shaft.keyways_up]] or [0.0]

    def lies_on(x: float, y: float, z: float) -> bool:
        near = (face for face, box in faces if not box.IsOut(gp_Pnt(x, y, z)))
        return any(_distance(gp_Pnt(x, y, z), face) < JOINT for face in near)

    def is_kept(patch: Patch) -> bool:
        if patch.is_turned and shapely.distance(outline, shapely.points(patch.section)).max() < JOINT:
            return True
        probes = patch.points[:: max(len(patch.points) // PROBES, 1)].tolist()
        for angle in list(angles):
            if all(lies_on(x, y * cos(angle) + z * sin(angle), z * cos(angle) - y * sin(angle)) for x, y, z in probes):
                angles.insert(0, angles.pop(angles.index(angle)))  # its neighbours will match there too
                return True
        return False

    return [patch for patch in patches if not is_kept(patch)]
