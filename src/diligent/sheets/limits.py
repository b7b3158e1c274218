"""The limits on what is read from one file. Each is far above a whole class's transcripts."""

MAX_TABLE_BYTES = 32 << 20
MAX_UNPACKED_BYTES = 256 << 20
MAX_ROWS = 200_000  # that hold something
MAX_CELLS = 2_000_000  # that hold something
MAX_COLUMNS = 16_384
MAX_AREA = 12_000_000  # of the rectangle around a sheet's cells, which calamine holds in full
MAX_READING_MEMORY = 1 << 30  # for a workbook or a PDF
MAX_READING_SECONDS = 60
PDF_LIMITS = {"pages": 500, "characters": 1_000_000, "on_page": 50_000}  # characters, or lines
MAX_COPIED_LINES = 5_000  # of text with only spaces between its columns
MAX_COPIED_WORDS = 60  # on one such line
MAX_COPIED_STEPS = 500_000  # in the search for the readings of all such lines
