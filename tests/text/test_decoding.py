import pytest

from diligent.text.decoding import decode


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("课程名称,学分\n高等数学,5", "gbk"),
        ("課程名稱,學分\n高等數學,5", "gbk"),
        ("课程,𠮷田", "gb18030"),
        ("Économie,Théorie des jeux,Übung", "cp1252"),
        ("课程名称,学分\n高等数学,5", "utf-16"),
        ("课程名称,学分\n高等数学,5", "utf-16-le"),
    ],
)
def test_encodings_are_told_apart(text, encoding):
    assert decode(text.encode(encoding)) == text
