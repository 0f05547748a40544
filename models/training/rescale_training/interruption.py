"""Lets a run finish its step and save it, when it is asked to stop."""

import os
import signal
from collections.abc import Iterator
from contextlib import contextmanager
from threading import Event


@contextmanager
def stop_requests() -> Iterator[Event]:
    """The first Ctrl-C or SIGTERM only sets the event. The second interrupts."""
    requested = Event()

    def handle(*_: object) -> None:
        if requested.is_set():
            raise KeyboardInterrupt
        requested.set()
        # The signal may have come in the middle of a `print`, which cannot be entered twice.
        os.write(2, b"stopping after this step\n")

    earlier = {number: signal.signal(number, handle) for number in (signal.SIGINT, signal.SIGTERM)}
    try:
        yield requested
    finally:
        for number, handler in earlier.items():
            signal.signal(number, handler)
