"""The drawn outline against the solid's own projection."""

import cadquery as cq
import pytest
import shapely
from OCP.gp import gp_Ax2, gp_Dir, gp_Pnt
from OCP.HLRAlgo import HLRAlgo_Projector
from OCP.HLRBRep import HLRBRep_Algo, HLRBRep_HLRToShape
from sheets import sample_sheet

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


@pytest.mark.parametrize("name", ["output-shaft", "conical-output", "intermediate", "bevel-pinion", "worm", "conveyor"])
def test_outline_is_the_solids_projection(name):
    shaft = sample_sheet(name).shaft
    shapes = [shape for item in Outline(shaft, Axis(1.0)).items if item.kind == "outline" for shape in item.shapes]
    drawn = shapely.MultiLineString([shape.points for shape in shapes if shape.pen == "outline"])
    seen = projection(build_solid(shaft))
    assert drawn.difference(seen.buffer(0.05)).length < 0.01
    # Less than the width of a pen may be left out: the sliver of a chamfer that an open slot shows.
    assert seen.difference(drawn.buffer(0.3)).length < 0.01
