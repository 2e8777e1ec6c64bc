"""The solid as triangles and edge lines, for a screen."""

from typing import Any

import cadquery as cq
import numpy as np
from OCP.BRep import BRep_Tool  # pyright: ignore[reportAttributeAccessIssue]
from OCP.BRepMesh import BRepMesh_IncrementalMesh  # pyright: ignore[reportAttributeAccessIssue]
from OCP.TopAbs import TopAbs_REVERSED  # pyright: ignore[reportAttributeAccessIssue]
from OCP.TopLoc import TopLoc_Location  # pyright: ignore[reportAttributeAccessIssue]

from .model import Shaft

SAG = 0.0012  # of the largest diameter, whose circle then has 45 facets
ANGLE = 0.7  # for small circles and fillets; the kernel halves it along an edge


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
        nodes = map(made.Node, range(1, made.NbNodes() + 1))
        if not place.IsIdentity():
            nodes = (node.Transformed(place.Transformation()) for node in nodes)
        points += np.round([node.Coord() for node in nodes], 3).ravel().tolist()
        way = -1 if face.wrapped.Orientation() == TopAbs_REVERSED else 1
        corners = np.array([each.Get() for each in map(made.Triangle, range(1, made.NbTriangles() + 1))])
        triangles += (corners[:, ::way] + first).ravel().tolist()
        for edge in face.Edges():
            if edge not in edges and not BRep_Tool.IsClosed_s(edge.wrapped, face.wrapped):  # a seam is no edge
                line = BRep_Tool.PolygonOnTriangulation_s(edge.wrapped, made, place)
                edges[edge] = [first + line.Node(node) for node in range(1, line.NbNodes() + 1)] if line else []
    return {"points": points, "triangles": triangles, "edges": list(edges.values())}
