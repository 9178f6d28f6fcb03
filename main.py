"""Open the window or, given a command, run the command line."""

import sys

WINDOW_FLAGS = {"--demo", "--shop"}


def main() -> int:
    arguments = sys.argv[1:]
    if not arguments or arguments[0].partition("=")[0] in WINDOW_FLAGS:
        from gui.launch import open_window

        return open_window(arguments)
    from forecasting.cli import run

    return run(arguments)


if __name__ == "__main__":
    sys.exit(main())
