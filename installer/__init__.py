"""Builds the program folder and the Windows installer. Not part of the installed package."""

from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
FOLDER = ROOT / "dist" / "Shelfcast"
ICON = ROOT / "resources" / "shelfcast.ico"
WINDOWED, CONSOLE = "Shelfcast", "shelfcast-cli"
