"""A job's text cut into its top-level tables, each with the comments that stand over it."""

import re
from dataclasses import dataclass

HEADER = re.compile(r"\s*\[(\[?)\s*(\w+)\s*\]")


@dataclass
class Block:
    """`name` is empty for what comes before the first table. A subtable stays in its parent's `body`."""

    name: str
    is_row: bool  # of a list, as [[step]] is
    lead: str
    body: str
    gap: str = "\n\n"


def blocks_of(text: str) -> list[Block]:
    """Goes by the look of each line, so a multi-line string can mislead it; the caller checks what comes out."""
    blocks = [Block("", False, "", "")]
    for line in text.splitlines(keepends=True):
        if header := HEADER.match(line):
            above, lead = blocks[-1].body.splitlines(keepends=True), ""
            while above and above[-1].lstrip().startswith("#"):
                lead = above.pop() + lead
            if not above:  # the file's own heading stays at the top
                above, lead = [lead], ""
            blocks[-1].body = "".join(above)
            blocks.append(Block(header[2], bool(header[1]), lead, ""))
        blocks[-1].body += line
    for block in blocks:
        body = block.body.rstrip()
        block.body, block.gap = body, block.body[len(body) :]
    blocks[-1].gap = "\n\n"
    return blocks


def text_of(blocks: list[Block]) -> str:
    return "".join(block.lead + block.body + block.gap for block in blocks).strip("\n") + "\n"


def indices(blocks: list[Block], name: str) -> list[int]:
    return [index for index, block in enumerate(blocks) if block.name == name]


def comments_in(text: str) -> list[str]:
    pieces = re.findall(r""""(?:\\.|[^"\\\n])*"|'[^'\n]*'|#.*""", text)
    return [piece for piece in pieces if piece.startswith("#")]
