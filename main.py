"""Open the window or, given a command, run the command line."""

import os
import sys
from pathlib import Path

WINDOW_FLAGS = {"--demo", "--shop"}


def main() -> int:
    arguments = sys.argv[1:]
    if _is_for_the_window(arguments):
        from gui.launch import open_window

        return open_window(arguments)
    from forecasting.cli import run

    return run(arguments)


def _is_for_the_window(arguments: list[str]) -> bool:
    """Files that are dropped on the icon come as arguments. A command is a bare word."""
    if arguments and arguments[0].partition("=")[0] == "--language":
        arguments = arguments[1 if "=" in arguments[0] else 2 :]
    if not arguments or arguments[0].partition("=")[0] in WINDOW_FLAGS:
        return True
    first = Path(arguments[0])
    return (first.is_absolute() or bool(first.suffix)) and os.path.exists(first)  # noqa: PTH110 (never raises)


if __name__ == "__main__":
    sys.exit(main())
