"""Draws the samples' sheets into docs/gallery: python docs/pictures.py. Needs pdftoppm."""

import subprocess
from pathlib import Path

from PIL import Image

from shaftcad.app import build, load_job

DOCS = Path(__file__).resolve().parent


def main() -> None:
    for path in sorted((DOCS.parent / "samples").glob("*.toml")):
        if not load_job(path).step:
            continue
        picture = DOCS / "gallery" / f"{path.stem}.png"
        pdf = build(path, formats="pdf").files["drawing.pdf"]
        command = ["pdftoppm", "-gray", "-png", "-scale-to", "2000", "-singlefile", "-", str(picture.with_suffix(""))]
        subprocess.run(command, input=pdf, check=True)
        with Image.open(picture) as image:
            small = image.convert("L").quantize(8)
        small.save(picture, optimize=True)


if __name__ == "__main__":
    main()
