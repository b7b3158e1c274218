import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import pytest

from diligent.planner import InputError, best_score, load
from diligent.text.decoding import decode
from diligent.text.messages import in_file
from diligent.text.reading import text_of

ROOT = Path(__file__).parents[2]
STYLES = '<meta charset="windows-1252"><style>' + "td { color: black }\n" * 2000
UNDETECTED = [
    ("课程名称,学分\n高等数学,5", "gbk"),
    ("課程名稱,學分\n高等數學,5", "gbk"),
    ("课程,𠮷田", "gb18030"),
    ("Économie,Théorie des jeux,Übung", "cp1252"),
    ("课程名称,学分\n高等数学,5", "utf-16"),
    ("课程名称,学分\n高等数学,5", "utf-16-le"),
    ("课程名称,学分\n高等数学,5", "utf-32"),
]
SAVED = [
    *UNDETECTED,
    ("課程名稱,學分\n微積分,4", "big5"),
    ("課程名稱,學分\n大一英文～,4", "cp950"),
    ('[[course]]\nname = "普通物理"', "big5"),
    (f"{STYLES}</style><td>課程名稱<td>學分", "big5"),
    (f"{STYLES}</style><td>课程名称<td>王堃", "gbk"),
    ("Name,Credits\nGrößen und Maße,4", "cp1252"),
    # chardet alone misreads each of these.
    ('[[course]]\nname = "瑜伽"', "gbk"),
    ("課程名稱,學分,成績\n會計學,3,80", "gbk"),
    ("Name,Credits\nÜbung,2\nPhysics\xa0II,4", "cp1252"),
]


@pytest.mark.parametrize(("text", "encoding"), SAVED, ids=lambda text: text[-12:])
def test_encodings_are_told_apart(text, encoding):
    assert text_of(text.encode(encoding), in_file("a")) == text


@pytest.mark.parametrize(("text", "encoding"), UNDETECTED)
def test_the_judge_needs_no_detector(text, encoding):
    assert decode(text.encode(encoding)) == text


def test_bytes_in_no_encoding_are_refused():
    with pytest.raises(InputError, match="not text"):
        text_of(b"\x81\x20\xff\x8d\x20", in_file("a"))


def test_a_table_in_big5():
    term = load(ROOT / "tests/data/tables/big5.csv")
    assert "普通物理" in [course.name for course in term.courses]
    assert best_score(term, hours=0).score == Fraction(736, 9)


def test_the_usual_encodings_load_no_detector():
    files = ["examples/term.toml", "tests/data/tables/export-gbk.csv"]
    script = f"import sys, diligent.planner as p; [*map(p.load, {files})]; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True, cwd=ROOT)
    assert "chardet" not in loaded.split()
