"""The most that a case may hold. Each is far above real use, and bounds the time and memory of a run."""

FILE_BYTES = 1_000_000
UNPACKED_WORKBOOK_BYTES = 10_000_000
LOGO_BYTES = 5_000_000
LOGO_PIXELS = 25_000_000
ROWS = 5_000
COLUMNS = 50
NESTING = 8
LIST_ITEMS = 200
SHORT_TEXT = 200
LONG_TEXT = 5_000
