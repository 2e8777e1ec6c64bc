"""Writes the solid as STEP."""

import io
import re

import cadquery as cq
from OCP.IFSelect import IFSelect_RetDone  # pyright: ignore[reportAttributeAccessIssue]
from OCP.Message import Message  # pyright: ignore[reportAttributeAccessIssue]
from OCP.STEPControl import STEPControl_AsIs, STEPControl_Writer  # pyright: ignore[reportAttributeAccessIssue]


def step_string(text: str) -> str:
    """Text as ISO 10303-21 spells it: ASCII, with the rest as hexadecimal runs.

    So is an apostrophe, since the kernel's reader loses its place at a doubled one before a comma or a bracket.
    """

    def escaped(match: re.Match[str]) -> str:
        wide = any(ord(char) > 0xFFFF for char in match[0])
        digits = match[0].encode("utf-32-be" if wide else "utf-16-be").hex().upper()
        return f"\\X{4 if wide else 2}\\{digits}\\X0\\"

    return re.sub(r"[^ -&(-~]+", escaped, " ".join(text.split()).replace("\\", "\\\\"))


def silence_kernel() -> None:
    """It would print its statistics and its complaints."""
    for printer in list(Message.DefaultMessenger_s().Printers()):
        Message.DefaultMessenger_s().RemovePrinter(printer)


def step_bytes(solid: cq.Solid, name: str) -> bytes:
    """Through a stream, so that Python owns the path and a failure cannot pass in silence."""
    silence_kernel()
    writer, stream = STEPControl_Writer(), io.BytesIO()
    if (
        writer.Transfer(solid.wrapped, STEPControl_AsIs) != IFSelect_RetDone
        or writer.WriteStream(stream) != IFSelect_RetDone
    ):
        raise RuntimeError("the kernel could not write the solid as STEP")
    quoted = f"'{step_string(name)}'"
    text = stream.getvalue().decode("ascii")
    text = re.sub(r"(?<== PRODUCT\()\s*'[^']*',\s*'[^']*'", lambda _: f"{quoted},{quoted}", text, count=1)
    return re.sub(r"(?<=FILE_NAME\()'[^']*'", lambda _: quoted, text, count=1).encode("ascii")
