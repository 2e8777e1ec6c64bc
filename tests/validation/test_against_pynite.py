"""Reactions and internal forces against Pynite's frame solver, on seeded shafts with two overhangs."""

import random
from itertools import pairwise

import pytest
from Pynite import FEModel3D
from pytest import approx
from shafts import load, mount, step, verified


def frame(points, supports, fixed, loads):
    """In N and mm. The last load takes the torque off, so any one node may hold the twist."""
    model = FEModel3D()
    model.add_material("steel", 210_000, 81_000, 0.3, 0)
    model.add_section("round", 2000, 3e5, 3e5, 6e5)
    for x in points:
        model.add_node(str(x), x, 0, 0)
    for a, b in pairwise(points):
        model.add_member(str(a), str(a), str(b), "steel", "round")
    for index, x in enumerate(supports):
        model.def_support(str(x), index == fixed, True, True, index == 0)
    for given in loads:
        for axis, force, moment in zip("XYZ", given["force"], given["moment"], strict=True):
            model.add_node_load(str(given["at"]), f"F{axis}", force)
            model.add_node_load(str(given["at"]), f"M{axis}", 1000 * moment)
    model.analyze_linear(sparse=False)
    return model


@pytest.mark.parametrize("seed", range(25))
def test_reactions_and_internal_forces(seed):
    rng = random.Random(seed)
    supports, fixed = (rng.randint(40, 150), rng.randint(300, 460)), rng.randrange(2)
    places = [rng.randint(0, 30), rng.randint(160, 290), rng.choice((*supports, 155)), rng.randint(470, 500)]
    torques = [rng.uniform(-500, 500) for _ in range(3)]
    loads = [
        load(x, [rng.uniform(-9000, 9000) for _ in "xyz"], [torque, rng.uniform(-300, 300), rng.uniform(-300, 300)])
        for x, torque in zip(places, [*torques, -sum(torques)], strict=True)
    ]
    mounts = [mount("bearing", x, fixed=index == fixed) for index, x in enumerate(supports)]
    beam = verified({"step": [step("free", 50, 500)], "mount": mounts, "load": loads}).loading.cases[0].beam
    points = sorted({*places, *supports})
    model = frame(points, supports, fixed, loads)
    for reaction, x in zip(beam.reactions, supports, strict=True):
        expected = [getattr(model.nodes[str(x)], f"RxnF{axis}")["Combo 1"] for axis in "XYZ"]
        assert reaction.force == approx(expected, abs=1e-3)
    for a, b in pairwise(points):
        member = model.members[str(a)]
        for x, side in ((a, "right"), ((a + b) / 2, "left"), (b, "left")):
            ours, along = beam.internal(x, side), x - a
            # Pynite counts compression and hogging as positive.
            assert ours.axial == approx(-member.axial(along), abs=1e-3)
            assert (ours.shear_y, ours.shear_z) == approx([member.shear(f, along) for f in ("Fy", "Fz")], abs=1e-3)
            moments = [-member.moment(name, along) / 1000 for name in ("Mz", "My")]
            assert (ours.moment_y, ours.moment_z) == approx(moments, abs=1e-4)
            assert abs(ours.torque) == approx(abs(member.torque(along)) / 1000, abs=1e-4)
