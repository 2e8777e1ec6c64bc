"""The one file that the editor may write."""

import os
from dataclasses import dataclass
from hashlib import sha256
from pathlib import Path

from ...geometry.findings import refuse
from ...geometry.messages import msg
from ..decoding import decoded, read_bytes
from ..job import Source
from ..job_file import LARGEST_FILE
from ..outputs import write_all


@dataclass(frozen=True)
class JobOnDisk:
    file: Path | None

    def _bytes(self) -> bytes | None:
        return read_bytes(self.file, LARGEST_FILE) if self.file and os.path.lexists(self.file) else None

    def stamp(self) -> str:
        """Tells one state of the file from another; empty while there is no file."""
        data = self._bytes()
        return "" if data is None else sha256(data).hexdigest()

    def read(self) -> tuple[str, str]:
        """The text, and the stamp of that very text."""
        data = self._bytes() or b""
        with Source(self.file).named():
            return decoded(data), sha256(data).hexdigest()

    def write(self, text: str) -> str:
        """As UTF-8, with the line ends that the file had. Returns the new stamp."""
        if not self.file:
            raise refuse(msg("the editor was started without a job file. Download the job instead."))
        data = text.replace("\n", "\r\n" if b"\r" in (self._bytes() or b"") else "\n").encode("utf-8")
        write_all({self.file.resolve(): data})
        return sha256(data).hexdigest()
