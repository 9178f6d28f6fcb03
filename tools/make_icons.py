"""Make resources/shelfcast.png and resources/shelfcast.ico from resources/shelfcast.svg."""

from pathlib import Path

from PIL import Image  # comes with matplotlib
from PySide6.QtCore import QSize
from PySide6.QtGui import QImageReader

SOURCE = Path(__file__).resolve().parents[1] / "resources" / "shelfcast.svg"
SIZES = (16, 24, 32, 48, 64, 256)


def main() -> None:
    reader = QImageReader(str(SOURCE))
    reader.setScaledSize(QSize(max(SIZES), max(SIZES)))
    reader.read().save(str(SOURCE.with_suffix(".png")))
    with Image.open(SOURCE.with_suffix(".png")) as picture:
        picture.save(SOURCE.with_suffix(".ico"), sizes=[(size, size) for size in SIZES])


if __name__ == "__main__":
    main()
