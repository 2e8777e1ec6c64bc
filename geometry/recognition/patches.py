"""Faces as clouds of points and normals, so that it does not matter what kind of surface an exporter wrote."""

from dataclasses import dataclass
from functools import cached_property

import cadquery as cq
import numpy as np
from numpy.typing import NDArray
from OCP.Bnd import Bnd_Box  # pyright: ignore[reportAttributeAccessIssue]
from OCP.BRep import BRep_Tool  # pyright: ignore[reportAttributeAccessIssue]
from OCP.BRepAdaptor import BRepAdaptor_Curve  # pyright: ignore[reportAttributeAccessIssue]
from OCP.BRepBndLib import BRepBndLib  # pyright: ignore[reportAttributeAccessIssue]
from OCP.BRepGProp import BRepGProp_Face  # pyright: ignore[reportAttributeAccessIssue]
from OCP.BRepMesh import BRepMesh_IncrementalMesh  # pyright: ignore[reportAttributeAccessIssue]
from OCP.gp import gp_Pnt, gp_Vec  # pyright: ignore[reportAttributeAccessIssue]
from OCP.TopLoc import TopLoc_Location  # pyright: ignore[reportAttributeAccessIssue]

from ..findings import refuse
from ..messages import msg

Array = NDArray[np.float64]
NEAR = 0.005  # mm within which two places are one
ASKEW = 0.003  # rad within which two directions are one
SAMPLES = 24  # inside each face
TURNED_SHARE = 0.4  # of the area, at least; teeth and splines take much of the rest


@dataclass(frozen=True, eq=False)
class Patch:
    number: int  # of the face in the solid, from 1
    area: float
    nodes: Array  # of its mesh, the rim included
    points: Array  # well inside it
    normals: Array  # there, pointing out of the metal

    def moved(self, origin: Array, axes: Array) -> "Patch":
        nodes, points = ((cloud - origin) @ axes.T for cloud in (self.nodes, self.points))
        return Patch(self.number, self.area, nodes, points, self.normals @ axes.T)

    @cached_property
    def is_turned(self) -> bool:
        """About x: each normal then lies in a plane through the axis."""
        (_, y, z), (_, ny, nz) = self.points.T, self.normals.T
        return bool(np.all(np.abs(y * nz - z * ny) <= ASKEW * np.hypot(y, z) + 1e-6))

    @cached_property
    def flat_normal(self) -> Array | None:
        return self.normals[0] if np.abs(self.normals - self.normals[0]).max() < ASKEW else None

    @property
    def section(self) -> Array:
        """(x, radius) of the inner points. The mesh cuts a little off a hole's rim, so some must be put back."""
        radii, least = np.hypot(*self.points.T[1:]), np.hypot(*self.nodes.T[1:]).min()
        is_ring = self.flat_normal is not None and radii.min() > 0.9 * least
        return np.c_[self.points[:, 0], np.maximum(radii, least * is_ring)]

    @cached_property
    def span(self) -> tuple[float, float]:
        return float(self.nodes[:, 0].min()), float(self.nodes[:, 0].max())


def snapped(value: float) -> float:
    """Free of the noise of a turned or approximated model."""
    return (tenths if abs((tenths := round(float(value), 1)) - value) < NEAR / 2 else round(float(value), 3)) + 0.0


def circle_through(points: Array) -> tuple[Array, float, float]:
    """Centre, radius and largest miss of the circle that fits points of a plane."""
    middle = points.mean(axis=0)
    local = points - middle
    solution = np.linalg.lstsq(np.c_[2 * local, np.ones(len(local))], (local**2).sum(axis=1), rcond=None)[0]
    radii = np.linalg.norm(local - solution[:2], axis=1)
    return middle + solution[:2], float(radii.mean()), float(np.ptp(radii))


def rough_box(shape: cq.Shape) -> Bnd_Box:
    """A little too large, and many times quicker than CadQuery's own."""
    box = Bnd_Box()
    is_torus = isinstance(shape, cq.Face) and shape.geomType() == "TORUS"  # whose quick box may be too small
    (BRepBndLib.AddOptimal_s if is_torus else BRepBndLib.Add_s)(shape.wrapped, box)
    box.Enlarge(0.1)
    return box


def _patch(number: int, face: cq.Face) -> Patch | None:
    place = TopLoc_Location()
    mesh = BRep_Tool.Triangulation_s(face.wrapped, place)
    if mesh is None or not mesh.NbTriangles():
        return None
    move, indexes = place.Transformation(), range(1, mesh.NbNodes() + 1)
    nodes = np.array([mesh.Node(n).Transformed(move).Coord() for n in indexes])
    triangles = np.array([mesh.Triangle(n + 1).Get() for n in range(mesh.NbTriangles())]) - 1
    a, b, c = (nodes[triangles[:, n]] for n in range(3))
    areas = np.linalg.norm(np.cross(b - a, c - a), axis=1) / 2
    stout = triangles[areas >= areas.mean() / 4]
    surface, point, normal, samples = BRepGProp_Face(face.wrapped), gp_Pnt(), gp_Vec(), []
    for n, triangle in enumerate(stout[np.linspace(0, len(stout) - 1, SAMPLES).astype(int)]):
        weights = np.roll((0.5, 0.3, 0.2), n)
        surface.Normal(*weights @ [mesh.UVNode(int(corner) + 1).Coord() for corner in triangle], point, normal)
        if normal.Magnitude() > 1e-12:
            samples.append((point.Coord(), normal.Normalized().Coord()))
    if not samples:
        return None
    points, normals = np.array(samples).transpose(1, 0, 2)
    return Patch(number, float(areas.sum()), nodes, points, normals)


def _circles(solid: cq.Solid) -> list[tuple[Array, Array, float]]:
    """Centre, normal and length of each edge that is an arc, the longest first."""
    found = []
    for edge in solid.Edges():
        curve = BRepAdaptor_Curve(edge.wrapped)
        points = np.array(
            [curve.Value(t).Coord() for t in np.linspace(curve.FirstParameter(), curve.LastParameter(), 9)]
        )
        middle = points.mean(axis=0)
        _, spread, axes = np.linalg.svd(points - middle)
        if spread[1] > 20 * NEAR and spread[2] < NEAR:
            centre, _, miss = circle_through((points - middle) @ axes[:2].T)
            if miss < NEAR:
                found.append(
                    (middle + centre @ axes[:2], axes[2], float(np.linalg.norm(np.diff(points, axis=0), axis=1).sum()))
                )
    return sorted(found, key=lambda circle: -circle[2])


def _axes(way: Array) -> Array:
    """With x along `way`, turned toward the model's own nearest axis."""
    way = way * np.sign(way[np.argmax(np.abs(way))])
    across = np.cross(way, np.eye(3)[np.argmin(np.abs(way))])
    across /= np.linalg.norm(across)
    return np.array([way, across, np.cross(way, across)], dtype=float)


def patches_on_axis(solid: cq.Solid) -> tuple[list[Patch], list[int]]:
    """The faces, with the shaft along x from 0; and the numbers of those that could not be sampled."""
    BRepMesh_IncrementalMesh(solid.wrapped, rough_box(solid).SquareExtent() ** 0.5 / 500, False, 0.5, False)
    sampled = {number: _patch(number, face) for number, face in enumerate(solid.Faces(), 1)}
    patches, circles = list(filter(None, sampled.values())), _circles(solid)

    def is_on(circle: tuple[Array, Array, float], centre: Array, way: Array) -> bool:
        return bool(
            np.linalg.norm(np.cross(circle[1], way)) < ASKEW
            and np.linalg.norm(np.cross(circle[0] - centre, way)) < 10 * NEAR
        )

    candidates: list[tuple[Array, Array]] = []
    for circle in circles:
        if len(candidates) < 12 and not any(is_on(circle, *other) for other in candidates):
            candidates.append(circle[:2])

    def turned_area(centre: Array, way: Array) -> float:
        """Flat faces are turned about any axis that is square to them, so they prove nothing."""
        axes = _axes(way)
        return sum(p.area for p in patches if p.flat_normal is None and p.moved(centre, axes).is_turned)

    best = max(candidates, key=lambda candidate: turned_area(*candidate), default=None)
    square = sum(
        p.area for p in patches if best and p.flat_normal is not None and abs(p.flat_normal @ best[1]) > 1 - ASKEW
    )
    if not best or turned_area(*best) < TURNED_SHARE * (sum(p.area for p in patches) - square):
        raise refuse(msg("this part is not a shaft: most of it is not turned about one axis."))
    centres = np.array(
        [circle[0] for circle in circles if is_on(circle, *best) and circle[2] > circles[0][2] / 10] or [best[0]]
    )
    _, spread, ways = np.linalg.svd(centres - centres.mean(axis=0))
    origin, axes = centres.mean(axis=0), _axes(ways[0] if spread[0] > 1 else best[1])
    origin = origin + axes[0] * min(patch.moved(origin, axes).span[0] for patch in patches)
    return [patch.moved(origin, axes) for patch in patches], [number for number, patch in sampled.items() if not patch]
