class InputError(Exception):
    """A fault in what the user gave us: shown as one line, without a traceback."""
