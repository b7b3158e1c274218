"""A table that was copied without its header gets one, so that its columns can be named by hand."""

import re
from dataclasses import replace

from diligent.sheets.sheet import Row, Sheet, letters
from diligent.transcripts.cells import is_number
from diligent.transcripts.headers import Vocabulary

_BEFORE_A_NUMBER = re.compile(r"\s+(?=[\d.]+(?:\s|$))")


def with_a_header(sheet: Sheet) -> Sheet:
    """Head the columns A, B and so on, if the first row has a number and no row has a header."""
    rows, known = [row for row in sheet.rows if row.cells], Vocabulary(())
    if not rows or any(
        known.role(text) == "credits" for r in rows[:50] for text in r.cells.values()
    ):
        return sheet
    if all(len(row.cells) == 1 for row in rows):
        split = [_BEFORE_A_NUMBER.split(text) for row in rows for text in row.cells.values()]
        if len(set(map(len, split))) > 1:  # a number may then belong to a name, or to any column
            return sheet
        rows = [Row(r.number, dict(enumerate(cells))) for r, cells in zip(rows, split, strict=True)]
    if len(rows[0].cells) < 2 or not any(map(is_number, rows[0].cells.values())):
        return sheet
    width = max(max(row.cells) + 1 for row in rows)
    header = {at: f"〔{letters(at)}〕" for at in range(width)}
    return replace(sheet, rows=[Row(rows[0].number - 1, header, rows[0].width), *rows])
