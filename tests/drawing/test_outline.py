"""The drawn outline against the solid's own projection."""

import cadquery as cq
import pytest
import shapely
from OCP.gp import gp_Ax2, gp_Dir, gp_Pnt
from OCP.HLRAlgo import HLRAlgo_Projector
from OCP.HLRBRep import HLRBRep_Algo, HLRBRep_HLRToShape
from sheets import sample_sheet, sheet_of

from shaftcad.drawing.axis import Axis
from shaftcad.drawing.outline import Outline
from shaftcad.geometry.solid import build_solid


def projection(solid):
    """The visible sharp edges and silhouettes, seen from +z."""
    algorithm = HLRBRep_Algo()
    algorithm.Add(solid.wrapped)
    algorithm.Projector(HLRAlgo_Projector(gp_Ax2(gp_Pnt(), gp_Dir(0, 0, 1), gp_Dir(1, 0, 0))))
    algorithm.Update()
    algorithm.Hide()
    shapes = HLRBRep_HLRToShape(algorithm)
    lines = []
    for edge in (
        e for compound in (shapes.VCompound(), shapes.OutLineVCompound()) for e in cq.Shape.cast(compound).Edges()
    ):
        curve = edge._geomAdaptor()
        first, last = curve.FirstParameter(), curve.LastParameter()
        lines.append([(p.X(), p.Y()) for p in (curve.Value(first + (last - first) * i / 60) for i in range(61))])
    return shapely.MultiLineString(lines)


def outline_at(shaft, scale):
    """In the shaft's millimetres."""
    shapes = [shape for item in Outline(shaft, Axis(scale)).items if item.kind == "outline" for shape in item.shapes]
    return shapely.MultiLineString(
        [[(x / scale, y / scale) for x, y in s.points] for s in shapes if s.pen == "outline"]
    )


def test_chamfer_too_narrow_for_two_lines_has_its_edge_drawn_farther_in():
    shaft = sheet_of(
        {"step": [{"d": 20, "length": 60, "left": {"kind": "chamfer", "c": 0.6}}], "drawing": {"flip": False}}
    ).shaft
    edge, slope = shapely.Point(0.6, 0), shapely.Point(0.3, 9.7)
    assert [outline_at(shaft, scale).distance(edge) for scale in (1, 2)] == pytest.approx([0.35, 0])
    assert outline_at(shaft, 1).distance(slope) == pytest.approx(0)


@pytest.mark.parametrize("name", ["output-shaft", "conical-output", "intermediate", "bevel-pinion", "worm", "conveyor"])
def test_outline_is_the_solids_projection(name):
    shaft = sample_sheet(name).shaft
    drawn = outline_at(shaft, 2)  # at which no chamfer is exaggerated
    seen = projection(build_solid(shaft))
    assert drawn.difference(seen.buffer(0.05)).length < 0.01
    # Less than the width of a pen may be left out: the sliver of a chamfer that an open slot shows.
    assert seen.difference(drawn.buffer(0.3)).length < 0.01
