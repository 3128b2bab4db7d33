"""How any exception is put to a user: in plain lines, with an exit status."""

from maxband.errors import InputError, MaxbandError

FAILED = 1
BAD_INPUT = 2


def describe(error: Exception) -> list[str]:
    if isinstance(error, InputError):
        return [str(problem) for problem in error.problems]
    if isinstance(error, MaxbandError):
        return str(error).split("\n")
    if isinstance(error, OSError) and error.strerror:
        return [f"{error.filename}: {error.strerror}" if error.filename else error.strerror]
    if isinstance(error, MemoryError):
        return ["out of memory"]
    return [
        f"internal error: {type(error).__name__}: {error}",
        "This is a fault in maxband. To see the details for a bug report, set MAXBAND_TRACEBACK=1.",
    ]
