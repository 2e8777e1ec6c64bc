"""Reads the one solid of a STEP file, in millimetres."""

import io
import re

import cadquery as cq
from OCP.IFSelect import IFSelect_RetDone  # pyright: ignore[reportAttributeAccessIssue]
from OCP.STEPControl import STEPControl_Reader  # pyright: ignore[reportAttributeAccessIssue]

from ..findings import refuse
from ..messages import msg
from ..step_file import silence_kernel

MOST_FACES = 3000


def read_solid(data: bytes) -> cq.Solid:
    if b"ISO-10303-21" not in data[:1000]:
        raise refuse(msg("this is not a STEP file. Save the part as STEP (AP203, AP214 or AP242)."))
    damaged = refuse(msg("the STEP file is damaged or cut short. Export the part again."))
    data = data[data.index(b"ISO-10303-21") :]
    # The kernel would pass over a missing entity, or crash on it.
    bare = re.sub(rb"'[^']*'|/\*.*?\*/", b"", data, flags=re.DOTALL)
    if b"END-ISO-10303-21" not in bare or set(re.findall(rb"#(\d+)", bare)) - set(re.findall(rb"#(\d+)\s*=", bare)):
        raise damaged
    silence_kernel()
    reader = STEPControl_Reader()
    if reader.ReadStream("part", io.BytesIO(data)) != IFSelect_RetDone:
        raise damaged
    shape = cq.Shape.cast(reader.OneShape()) if reader.TransferRoots() else cq.Compound.makeCompound([])
    solids = shape.Solids() or [cq.Solid.makeSolid(shell) for shell in shape.Shells() if shell.wrapped.Closed()]
    if len(solids) != 1:
        message = msg(
            "the file holds {count} solids, and a shaft is one. Export the shaft alone, as a solid.", count=len(solids)
        )
        raise refuse(message)
    if len(solids[0].Faces()) > MOST_FACES:
        raise refuse(
            msg("the part has over {most} faces. Suppress its threads and teeth, and export it again.", most=MOST_FACES)
        )
    solid = solids[0] if solids[0].isValid() else solids[0].fix()
    if not (solid.isValid() and solid.Volume() > 0):
        raise damaged
    return solid
