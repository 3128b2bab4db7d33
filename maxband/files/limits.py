"""How large a scenario may be. The totals count a scenario together with its bases and tables."""

MAX_BYTES = 10_000_000
MAX_VALUES = 500_000
"""With aliases expanded. A signal with every key given has about 100."""
MAX_SIGNALS = 10_000
MAX_NESTING = 20
MAX_VALUE_LENGTH = 2_000
MAX_TABLE_LINES = 100_000
MAX_TABLE_COLUMNS = 1_000
MAX_TABLE_CELLS = 1_000_000
"""Of one sheet, counting the empty ones before each row's last."""
MAX_TABLES = 2_000
"""Of one sheet, each with its own header."""
MAX_UNPACKED_BYTES = 20_000_000
"""Of all the parts of an .xlsx file."""
MAX_BASES = 20
MAX_CYCLE_STEPS = 600
MAX_ARTERIES_AT_MEETING = 8
MAX_ORDERS = 256
"""Of one controller."""
MAX_PROBLEMS = 500


def values_in(text: str) -> int:
    """What a single value counts for: a long one costs as much to read as several."""
    return 1 + len(text) // 100
