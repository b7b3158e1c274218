"""Asks PDFium what is on each page: words, and the lines that are ruled between them."""

import math
import re
import unicodedata
from collections import Counter
from collections.abc import Iterator
from contextlib import closing
from ctypes import c_double, c_float, c_int, c_uint
from itertools import islice, pairwise
from statistics import median
from typing import Any, NamedTuple

import pypdfium2 as pdfium
from pypdfium2 import raw

from diligent.sheets.limits import PDF_LIMITS
from diligent.sheets.pdf.fragments import Fragment, Page
from diligent.sheets.pdf.ruled_lines import RuledLines, join_ruled_cells
from diligent.sheets.text_kinds import is_wide
from diligent.text.errors import InputError
from diligent.text.messages import Message

Point = tuple[float, float]

_THICKEST_RULE = 2.5  # points
_UNKNOWN = "\ufffd"
_LINE_END_HYPHENS = (0x2, 0xAD, 0xFFFE)
# Fonts share one shape between a character and its radical, or between letters and their ligature.
_LOOKALIKES = re.compile("[\u2f00-\u2fdf\uf900-\ufb06]")


class _Character(NamedTuple):
    text: str
    turns: int
    left: float
    right: float
    middle: float
    size: float
    after_space: bool


def read_pages(data: bytes) -> list[Page]:
    try:
        with closing(pdfium.PdfDocument(data)) as document:
            return list(_pages(document))
    except pdfium.PdfiumError as error:
        locked = error.err_code in (raw.FPDF_ERR_PASSWORD, raw.FPDF_ERR_SECURITY)
        raise InputError(Message("pdf.encrypted" if locked else "pdf.damaged")) from None


def _pages(document: Any) -> Iterator[Page]:
    too_long, most = InputError(Message("pdf.too_long", **PDF_LIMITS)), PDF_LIMITS["on_page"]
    if len(document) > PDF_LIMITS["pages"]:
        raise too_long
    count = 0
    for page in document:
        with closing(page):
            page.set_rotation(0)
            text = page.get_textpage()
            count += text.count_chars()
            if count > PDF_LIMITS["characters"] or text.count_chars() > most:
                raise too_long
            characters = list(_characters(text))
            if turns := _turns(characters):
                _turn_upright(page, turns)
                characters = list(_characters(page.get_textpage()))
            characters = [character for character in characters if not character.turns]
            strokes = list(islice(_strokes(page), most + 1)) if characters else []
            if len(strokes) > most:
                raise too_long
            yield Page(_fragments(characters, strokes) if characters else [], _has_picture(page))


def _has_picture(page: Any) -> bool:
    width, height = page.get_size()
    boxes = (picture.get_bounds() for picture in page.get_objects([raw.FPDF_PAGEOBJ_IMAGE]))
    return any(5 * (right - left) * (top - low) > width * height for left, low, right, top in boxes)


def _turns(characters: list[_Character]) -> int:
    """Return the quarter turns by which most of the text is turned, against the clock."""
    counts = Counter(character.turns for character in characters)
    return max(counts, key=counts.__getitem__, default=0)


def _turn_upright(page: Any, turns: int) -> None:
    """Turn what is drawn, in memory. PDFium orders and measures only upright text rightly."""
    middle = max(page.get_size()) / 2
    turn = pdfium.PdfMatrix().translate(-middle, -middle).rotate(90 * turns)
    turn = turn.translate(middle, middle)
    for drawn in page.get_objects(max_depth=1):
        drawn.transform(turn)


def _fragments(characters: list[_Character], strokes: list[tuple[Point, Point]]) -> list[Fragment]:
    lines = [(x, -y, u, -v) for (x, y), (u, v) in strokes]
    upright = RuledLines((x, y, v) for x, y, u, v in lines if abs(x - u) < 1 and abs(y - v) > 4)
    level = RuledLines((y, x, u) for x, y, u, v in lines if abs(y - v) < 1 and abs(x - u) > 4)
    return join_ruled_cells(_without_stamps(_words(characters, upright)), upright, level)


def _characters(textpage: Any) -> Iterator[_Character]:
    """Yield the characters that a reader sees, without watermarks, which are aslant or faint."""
    text, matrix, box = textpage.raw, raw.FS_MATRIX(), raw.FS_RECTF()
    x, y, colour = c_double(), c_double(), [c_uint() for _ in "rgba"]
    after_space = False
    for index in range(textpage.count_chars()):
        code = raw.FPDFText_GetUnicode(text, index)
        letter = "-" if code in _LINE_END_HYPHENS else chr(min(code, 0x10FFFF))
        if raw.FPDFText_HasUnicodeMapError(text, index) == 1:
            letter = _UNKNOWN
        elif letter.isspace():
            after_space |= not raw.FPDFText_IsGenerated(text, index)
            continue
        elif unicodedata.category(letter) in ("Cc", "Co", "Cn"):
            letter = _UNKNOWN
        raw.FPDFText_GetMatrix(text, index, matrix)
        angle = math.atan2(matrix.b, matrix.a) / (math.pi / 2)
        size = abs(raw.FPDFText_GetFontSize(text, index)) * math.hypot(matrix.c, matrix.d)
        if not 0 < size < math.inf or not abs(math.remainder(angle, 1)) < 0.02:
            continue
        if raw.FPDFText_GetFillColor(text, index, *colour) and colour[3].value < 128:
            continue
        # Text that is laid unseen over a picture is a program's guess at a scan.
        mode = raw.FPDFTextObj_GetTextRenderMode(raw.FPDFText_GetTextObject(text, index))
        if mode == raw.FPDF_TEXTRENDERMODE_INVISIBLE:
            continue
        turns = round(angle) % 4
        raw.FPDFText_GetLooseCharBox(text, index, box)
        raw.FPDFText_GetCharOrigin(text, index, x, y)
        left, right, baseline = x.value, box.right, -y.value
        if math.isfinite(left + right + baseline):
            yield _Character(letter, turns, left, right, baseline - size / 3, size, after_space)
        after_space = False


def _words(characters: list[_Character], upright: RuledLines) -> list[Fragment]:
    # TeX leaves only a gap between words, and so does Chromium at times.
    gaps = [
        b.after_space for a, b in pairwise(characters) if 0.15 < (b.left - a.right) / b.size < 0.7
    ]
    draws_spaces = 2 * sum(gaps) > len(gaps)
    runs, spaced = [[characters[0]]], [False]
    for last, this in pairwise(characters):
        gap = (this.left - last.right) / this.size
        follows = abs(this.middle - last.middle) < this.size / 2 and this.left >= last.left
        if follows and gap > 0.02:
            follows = not upright.separate(last.left + 1, this.left + 1, this.middle)
        tight = 0.3 if is_wide(this.text) and is_wide(last.text) else 0.15
        if follows and gap < tight and not this.after_space:
            runs[-1].append(this)
        else:
            runs.append([this])
            implied = not (draws_spaces or is_wide(last.text) or is_wide(this.text))
            space = 0.7 if this.after_space else 0.45 if implied else 0
            spaced.append(follows and gap < space)
    return [_word(run, order, spaced[order]) for order, run in enumerate(runs)]


def _word(run: list[_Character], order: int, spaced: bool) -> Fragment:
    text = "".join(character.text for character in run)
    text = text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
    text = _LOOKALIKES.sub(lambda found: unicodedata.normalize("NFKC", found[0]), text)
    y, size = run[0].middle, run[0].size
    return Fragment(
        run[0].left, run[-1].right, y - size / 4, y + size / 4, size, text, order, spaced
    )


def _without_stamps(words: list[Fragment]) -> list[Fragment]:
    """Drop large text that lies across other lines. Elsewhere such text is a title."""
    large = 2 * median(word.size for word in words)
    levels = {round(word.middle) for word in words if word.size <= large}
    return [
        word
        for word in words
        if word.size <= large or all(abs(y - word.middle) > word.size / 2 for y in levels)
    ]


def _strokes(page: Any) -> Iterator[tuple[Point, Point]]:
    """Yield straight lines, whether they are drawn with a pen or as thin filled shapes."""
    fill, pen = c_int(), c_int()
    for path in page.get_objects([raw.FPDF_PAGEOBJ_PATH]):
        raw.FPDFPath_GetDrawMode(path.raw, fill, pen)
        for shape in _shapes(path):
            xs, ys = zip(*shape, strict=True)
            left, right, low, high = min(xs), max(xs), min(ys), max(ys)
            if pen.value:
                yield from pairwise(shape)
            elif right - left < _THICKEST_RULE:
                yield (left, low), (left, high)
            elif high - low < _THICKEST_RULE:
                yield (left, low), (right, low)


def _shapes(path: Any) -> list[list[Point]]:
    matrix, form = path.get_matrix(), path.container
    while form:
        matrix, form = matrix.multiply(form.get_matrix()), form.container
    shapes: list[list[Point]] = []
    x, y = c_float(), c_float()
    for index in range(raw.FPDFPath_CountSegments(path.raw)):
        segment = raw.FPDFPath_GetPathSegment(path.raw, index)
        raw.FPDFPathSegment_GetPoint(segment, x, y)
        if not shapes or raw.FPDFPathSegment_GetType(segment) != raw.FPDF_SEGMENT_LINETO:
            shapes.append([])
        shapes[-1].append(matrix.on_point(x.value, y.value))
    return [shape for shape in shapes if len(shape) > 1]
