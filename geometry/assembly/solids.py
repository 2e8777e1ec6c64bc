"""The assembly's solids, and their STEP file."""

import io
import re

import cadquery as cq
import shapely
from cadquery.occ_impl.assembly import toCAF
from OCP.IFSelect import IFSelect_RetDone  # pyright: ignore[reportAttributeAccessIssue]
from OCP.STEPCAFControl import STEPCAFControl_Writer  # pyright: ignore[reportAttributeAccessIssue]

from ..messages import Language, msg
from ..solid import ORIGIN, X
from ..step_file import silence_kernel, step_string
from . import Assembly, Key, Ring

COLOURS = {
    "shaft": (0.66, 0.69, 0.72),
    "wheel": (0.85, 0.65, 0.25),
    "bearing": (0.25, 0.45, 0.75),
    "spacer": (0.35, 0.65, 0.4),
    "key": (0.75, 0.25, 0.2),
}


def _in_place(assembly: Assembly, key: Key, solid: cq.Shape) -> list[cq.Shape]:
    """From +y to where the keyways are."""
    assert key.step.keyway
    first = 0 if assembly.shaft.keyways_up else 90
    return [solid.rotate(ORIGIN, X, first + 180 * turn) for turn in range(key.step.keyway.count)]


def _box(span: tuple[float, float], low: float, high: float, width: float) -> cq.Solid:
    return cq.Solid.makeBox(span[1] - span[0], high - low, width, (span[0], low, -width / 2))


def _key_solid(key: Key) -> cq.Shape:
    slot, floor, (left, right) = key.step.keyway, key.step.keyway_floor, key.span
    assert slot
    bar = _box(key.span, floor, key.top, slot.b)
    if slot.kind == "woodruff" and slot.cutter_d:
        r = slot.cutter_d / 2
        return bar.intersect(cq.Solid.makeCylinder(r, 2 * slot.b, ((left + right) / 2, floor + r, -slot.b)))
    if slot.cutter_d:
        return bar
    left, right = left - slot.b * (slot.open == "left"), right + slot.b * (slot.open == "right")
    plane = cq.Plane(origin=((left + right) / 2, floor - 1, 0), xDir=(1, 0, 0), normal=(0, 1, 0))
    return bar.intersect(*cq.Workplane(plane).slot2D(right - left, slot.b).extrude(slot.h + 2).findSolid().Solids())


def _ring_solid(assembly: Assembly, ring: Ring) -> cq.Shape:
    corners = [(x, r, 0) for x, r in shapely.get_coordinates(shapely.get_exterior_ring(ring.section)).tolist()]
    solid = cq.Solid.revolve(cq.Face.makeFromWires(cq.Wire.makePolygon(corners)), 360, ORIGIN, X).rotate(ORIGIN, X, -45)
    for key in assembly.keys:
        if key.reaches(ring.span) and key.step.keyway:
            slot = _box((ring.span[0] - 1, ring.span[1] + 1), 0, key.slot_top, key.step.keyway.b)
            solid = solid.cut(*_in_place(assembly, key, slot))
    return solid


def named_solids(assembly: Assembly, shaft: cq.Solid, name: str, lang: Language) -> list[tuple[str, str, cq.Shape]]:
    """Each part's kind, name and solid."""

    def titled(part: Ring | Key) -> str:
        return part.name.text(lang) + f" {msg('GOST {number}', number=part.standard).text(lang)}" * bool(part.standard)

    rings = [(ring.kind, titled(ring), _ring_solid(assembly, ring)) for ring in assembly.rings]
    keys = [("key", titled(key), solid) for key in assembly.keys for solid in _in_place(assembly, key, _key_solid(key))]
    return [(kind, title, shape.Solids()[0]) for kind, title, shape in (("shaft", name, shaft), *rings, *keys)]


def assembly_step(parts: list[tuple[str, str, cq.Shape]], name: str) -> bytes:
    """The kernel is given plain stand-ins for the names, since it does not spell Cyrillic as the standard asks."""
    titles = [title for _, title, _ in parts]
    # CAD programs take two products of one name for one part.
    names = [name, *(t + f" ({titles[: n + 1].count(t)})" * (titles.count(t) > 1) for n, t in enumerate(titles))]
    whole = cq.Assembly(name="@0@")
    for number, (kind, _, solid) in enumerate(parts, 1):
        whole.add(solid.copy(), name=f"@{number}@", color=cq.Color(*COLOURS[kind]))
    silence_kernel()
    writer, stream = STEPCAFControl_Writer(), io.BytesIO()
    if not writer.Transfer(toCAF(whole, True)[1]) or writer.WriteStream(stream) != IFSelect_RetDone:
        raise RuntimeError("the kernel could not write the assembly as STEP")
    text = stream.getvalue().decode("ascii")
    # Readers built on this kernel take an instance's id for its name when the name has no ASCII letter.
    text = re.sub(r"(NEXT_ASSEMBLY_USAGE_OCCURRENCE\(\s*)'\d+'(,\s*('@\d+@'))", r"\1\3\2", text)
    return re.sub(r"@(\d+)@", lambda found: step_string(names[int(found[1])]), text).encode("ascii")
