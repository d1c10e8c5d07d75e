"""Make the pictures of the README and the docs from the sample block of flats.

    estribo design sample_models/block_of_flats.ifc -o out
    python docs/pictures/make.py out

It needs the `test` extra, and Chromium, chromedriver and pdftoppm on the PATH.
"""

import io
import subprocess
import sys
from pathlib import Path

from PIL import Image
from pypdf import PdfReader

HERE = Path(__file__).parent
sys.path.insert(0, str(HERE.parents[1] / "tests"))

from browser import chromium, open_viewer, settle  # noqa: E402

BEAM = "V213@3º Pavimento"
DETAILS = {"formwork.png": "Planta de fôrmas: 1º Pavimento", "beam.png": "V110 "}  # how each bookmark begins
WIDTH_PX, MARGIN_PT = 1400, 6


def save(picture: Image.Image, name: str) -> None:
    """In 256 colours, which keeps it small."""
    picture.convert("RGB").quantize(256, Image.Quantize.FASTOCTREE).save(HERE / name, optimize=True)


def viewer(folder: Path) -> None:
    with chromium(1400, 1000) as driver:
        open_viewer(driver, folder / "viewer.html")
        driver.execute_script("viewer.choose(viewer.data.members.find(({id}) => id === arguments[0]))", BEAM)
        driver.execute_script("viewer.stage.view.distance *= 0.85; viewer.stage.view.redraw()")
        settle(driver)
        save(Image.open(io.BytesIO(driver.get_screenshot_as_png())), "viewer.png")


def detail(drawings: Path, title: str, name: str) -> None:
    """The box that a detail's bookmark points at."""
    reader = PdfReader(drawings)
    mark = next(mark for marks in reader.outline[1::2] for mark in marks if mark.title.startswith(title))
    page = reader.get_destination_page_number(mark)
    width, height = mark.right - mark.left + 2 * MARGIN_PT, mark.top - mark.bottom + 2 * MARGIN_PT
    box = mark.left - MARGIN_PT, reader.pages[page].mediabox.height - mark.top - MARGIN_PT, width, height
    px_per_pt = 3 * WIDTH_PX / width  # and then reduced, which keeps thin lines even
    options = {"-f": page + 1, "-l": page + 1, "-r": 72 * px_per_pt}
    options |= {flag: round(side * px_per_pt) for flag, side in zip(("-x", "-y", "-W", "-H"), box, strict=True)}
    command = ["pdftoppm", *(str(word) for option in options.items() for word in option), str(drawings)]
    save(Image.open(io.BytesIO(subprocess.run(command, capture_output=True, check=True).stdout)).reduce(3), name)


if __name__ == "__main__":
    out = Path(sys.argv[1])
    for name, title in DETAILS.items():
        detail(out / "drawings.pdf", title, name)
    viewer(out)
