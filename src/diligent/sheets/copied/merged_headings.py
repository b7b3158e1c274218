"""Mends a web page's copy, which has one tab after a heading however many columns it spanned."""

from diligent.sheets.sheet import Row, Sheet
from diligent.sheets.text_kinds import TERM, block_width


def restore_merged_headings(sheet: Sheet, header: Row) -> None:
    """Move back the courses that stood to the right of a term's heading."""
    width = block_width([header.cells.get(at, "") for at in range(header.width)])
    if not 1 < width < header.width:
        return
    for index, row in enumerate(sheet.rows):
        cells, shift = {}, 0
        for at, text in row.cells.items():
            cells[at + shift] = text
            if (at + shift) % width == 0 and TERM.search(text):
                shift += width - 1
        if shift and row.width + shift == header.width:
            sheet.rows[index] = Row(row.number, cells, header.width)
