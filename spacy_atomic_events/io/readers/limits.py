"""How large the parts of an input may be. docs/input-files.md states them."""

# Characters in a line, a row, a JSON record, a paragraph, or a file that is parsed in one piece (HTML, Markdown).
MAX_LINE = 20_000_000

# Bytes of a workbook, Word file or PDF that comes through a pipe or gzipped, and so is copied to a temporary file.
MAX_COPIED = 1_000_000_000

# Bytes of XML that one part of a workbook (a sheet, the strings) or of a Word file may unpack to.
MAX_WORKBOOK_PART = 2_000_000_000
MAX_WORD_PART = 200_000_000

# An archive or a part of more than so many bytes, packed by more than so many times, is a zip bomb.
BOMBS = ((30_000_000, 500), (400_000_000, 100))
