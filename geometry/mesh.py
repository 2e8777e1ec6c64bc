"""The solid as triangles and edge lines, for a screen."""

from typing import Any

import cadquery as cq
from OCP.BRep import BRep_Tool  # pyright: ignore[reportAttributeAccessIssue]
from OCP.BRepMesh import BRepMesh_IncrementalMesh  # pyright: ignore[reportAttributeAccessIssue]
from OCP.TopAbs import TopAbs_REVERSED  # pyright: ignore[reportAttributeAccessIssue]
from OCP.TopLoc import TopLoc_Location  # pyright: ignore[reportAttributeAccessIssue]

from .model import Shaft

ANGLE = 0.3  # the kernel halves it along an edge, which gives 42 facets to a circle
SAG = 0.002  # of the largest diameter; the angle alone leaves the ends of a keyway pointed


def half_of(solid: cq.Solid, shaft: Shaft) -> cq.Shape:
    """Cut through its keyways: the half behind the x-y plane if they open upward, else the lower half."""
    size = shaft.largest_d
    sides = (2 * size, size) if shaft.keyways_up else (size, 2 * size)
    return solid.intersect(cq.Solid.makeBox(shaft.length + 2, *sides, (-1, -size, -size)))


def mesh_of(shape: cq.Shape, shaft: Shaft) -> dict[str, Any]:
    """Flat lists of `points` and `triangles`, and `edges` as lists of point numbers. No two faces share a point."""
    shape = shape.copy()  # meshing marks the shape, and would alter its bounding box
    BRepMesh_IncrementalMesh(shape.wrapped, SAG * shaft.largest_d, False, ANGLE, False)
    points: list[float] = []
    triangles: list[int] = []
    edges: dict[cq.Edge, list[int]] = {}
    for face in shape.Faces():
        place, first = TopLoc_Location(), len(points) // 3 - 1
        made = BRep_Tool.Triangulation_s(face.wrapped, place)
        if made is None:
            continue
        move = place.Transformation()
        for node in range(1, made.NbNodes() + 1):
            points += [round(value, 3) for value in made.Node(node).Transformed(move).Coord()]
        way = -1 if face.wrapped.Orientation() == TopAbs_REVERSED else 1
        for index in range(1, made.NbTriangles() + 1):
            triangles += [first + node for node in made.Triangle(index).Get()[::way]]
        for edge in face.Edges():
            if edge not in edges and not BRep_Tool.IsClosed_s(edge.wrapped, face.wrapped):  # a seam is no edge
                line = BRep_Tool.PolygonOnTriangulation_s(edge.wrapped, made, place)
                edges[edge] = [first + line.Node(node) for node in range(1, line.NbNodes() + 1)] if line else []
    return {"points": points, "triangles": triangles, "edges": list(edges.values())}
