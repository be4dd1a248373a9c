"""The ``macmahon`` command: arguments in, text out. No mathematics."""

import sys
import warnings
from collections.abc import Sequence

from macmahon.cli.streams import ExitStatus, OutputError, say
from macmahon.errors import MacMahonError


def main(arguments: Sequence[str] | None = None) -> int:
    """Run one command, and give its exit status."""
    try:
        with warnings.catch_warnings():
            warnings.showwarning = lambda message, *_: say(f"macmahon: warning: {message}")
            # Imported here, so that an early Ctrl-C is as quiet as a late one.
            from macmahon.cli.arguments import parse
            from macmahon.cli.commands import run

            return run(parse(sys.argv[1:] if arguments is None else arguments))
    except SystemExit as request:  # argparse's, after --help, --version or a misuse
        return ExitStatus.BAD_INPUT if request.code else ExitStatus.DONE
    except (MacMahonError, ZeroDivisionError) as error:
        say(f"macmahon: error: {error}")
        return ExitStatus.BAD_INPUT
    except MemoryError:
        say("macmahon: error: The machine refused more memory. Try --sum, or a lower --limit memory=...")
        return ExitStatus.BAD_INPUT
    except OutputError as error:
        if isinstance(error.__cause__, BrokenPipeError):
            return ExitStatus.PIPE_CLOSED
        say(f"macmahon: error: {error}")
        return ExitStatus.NOT_WRITTEN
    except KeyboardInterrupt:
        say("macmahon: interrupted")
        return ExitStatus.INTERRUPTED
