"""The command line. Results go to standard output or --out, and messages to standard error."""

import io
import os
import sys
from collections.abc import Sequence

from forecasting.cli.arguments import parse_arguments
from forecasting.errors import InputError
from forecasting.files import provide_streams
from forecasting.i18n import set_language, tr
from forecasting.log import log_error

BAD_INPUT = 2


def run(arguments: Sequence[str]) -> int:
    """Run one command and give its exit code."""
    provide_streams()
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # Windows would otherwise write its own code page
            stream.reconfigure(encoding="utf-8", errors="replace", newline="\n")
    options = parse_arguments(arguments)
    set_language(options.language)
    # Loaded only now, so that --help and a mistyped option answer at once.
    from forecasting.cli.commands import COMMANDS
    from forecasting.tills import Question

    try:
        COMMANDS[options.command](options)
        sys.stdout.flush()
    except InputError as error:
        print(error.for_command_line() if isinstance(error, Question) else error, file=sys.stderr)
        return BAD_INPUT
    except BrokenPipeError:  # the reader, such as `head`, has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except MemoryError:
        print(tr("This PC ran out of memory. Close other programs and try again."), file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130
    except Exception as error:
        log = log_error(error)
        problem = tr("Shelfcast met an unexpected problem ({kind}).", kind=type(error).__name__)
        print(problem, *([tr("The details are in {log}.", log=log)] if log else []), file=sys.stderr)
        return 1
    return 0
