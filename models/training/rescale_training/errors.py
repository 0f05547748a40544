import sys
from collections.abc import Iterator
from contextlib import contextmanager


class InputError(Exception):
    """A fault in what the user gave us: shown as one line, without a traceback."""


@contextmanager
def one_line_exits() -> Iterator[None]:
    """For a command that trains."""
    try:
        yield
    except InputError as error:
        sys.exit(f"error: {error}")
    except KeyboardInterrupt:
        sys.exit("stopped; the same command resumes from the last checkpoint")
