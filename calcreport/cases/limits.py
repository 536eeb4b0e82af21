"""The most that a case may hold. Each is far above real use, and bounds the time and memory of a run."""

TEXT_FILE_BYTES = 1_000_000
WORKBOOK_BYTES = 5_000_000
"""Both as stored and unpacked."""
SHEETS = 50
ROWS = 5_000
COLUMNS = 50
LINE_LENGTH = 20_000
NESTING = 8
LIST_ITEMS = 200
SHORT_TEXT = 200
LONG_TEXT = 5_000
LOGO_BYTES = 5_000_000
LOGO_PIXELS = 25_000_000
