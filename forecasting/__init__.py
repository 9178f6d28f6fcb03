"""From till exports to order sheets, without Qt. `docs/command-line.md` lists what is public."""

__version__ = "0.1.0"
