import ast
import sys

import pytest

from diligent.kit.bundle import BundleError, bundle, submission
from tests.kit.tools import output_of


def bundled(**modules):
    return bundle("diligent.top", lambda name: modules[name.removeprefix("diligent.")])


def test_the_submission_stands_alone(data, tmp_path):
    script = submission()
    assert script.isascii()
    assert not [node for node in ast.walk(ast.parse(script)) if isinstance(node, ast.JoinedStr)]
    (tmp_path / "main.py").write_text(script)
    alone = [sys.executable, "-I", "-S", tmp_path / "main.py"]
    assert output_of(alone, data[0].input) == data[0].answers


def test_follows_imports_and_drops_what_only_types_need():
    script = bundled(
        top='''"""Prose."""
from __future__ import annotations
from diligent.middle import Table
from diligent.bottom import WIDTH
TYPE_CHECKING = False
if TYPE_CHECKING:
    from diligent.absent import Hint
def main(*rest: Hint, word: Hint | None = "é") -> Hint:
    value: Hint = Table(a=1.5)
    print(f"{{{value['a']:0{WIDTH}.2f}}} {word!a} {f'{WIDTH}'}")
''',
        middle='from diligent.bottom import WIDTH\nclass Table(dict["A", "B"]):\n    size: Hint',
        bottom="WIDTH = 6",
    )
    assert output_of([sys.executable, "-c", script]) == "{001.50} '\\xe9' 6\n"
    assert not [word for word in ("Hint", "Prose", "import", "TYPE", "dict[") if word in script]


@pytest.mark.parametrize(
    ("top", "complaint"),
    [
        ("from diligent.other import A\ndef gcd(): pass", "gcd is defined by both math.gcd"),
        ("from diligent.other import A\nif A:\n    B, C = 1, 2", "B is defined by both"),
        ("sum = 1", "Python itself"),
        ("from diligent.other import A as C", "no `as`"),
        ("import diligent.other", "from ... import"),
        ("print(a := 1)", "too new"),
        (f"A = '{'x' * 70_000}'", "more than judges take"),
    ],
    ids=lambda text: text[:20],
)
def test_what_cannot_be_bundled_is_refused(top, complaint):
    with pytest.raises(BundleError, match=complaint):
        bundled(top=top, other="from math import gcd\nA = B = 1")
