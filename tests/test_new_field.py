"""Adding a field to `Course` touches its declaration and its label, and nothing else."""

import shutil
import subprocess
import sys
from pathlib import Path

import diligent

DECLARATION = """\
    teacher: str | None = field(default=None, kw_only=True, converter=optional(values.name))
"""
LABEL = 'teacher.en = "Taught by"\nteacher.zh = "任课教师"\n'
USES = """
import json
from diligent.app.engine import answer
from diligent.planner import best_score, dumps, load, update

plan = "plan.toml", b'course = [{ name = "A", credits = 1, open = true, teacher = "Staff" }]'
table = "marks.csv", b"Name,Credits,Mark\\nA,1,80\\nB,2,50\\nB,2,70\\n"
term = load(plan, table, retakes="best")
assert best_score(term) and [course.teacher for course in term.courses] == ["Staff", None]
assert load(("again.toml", dumps(term).encode())) == term
updated = update(plan, table, retakes="best").text
assert load(("new.toml", updated.encode())).courses[0].teacher == "Staff"

def ask(action):
    draft = {"course": [{"name": "A", "credits": "1", "mark": "70", "teacher": "Staff"}]}
    state = {"draft": draft, "checking": None, "cases": None}
    request = {"do": action, "address": "edit", "language": "en", "state": state}
    return json.loads(answer(json.dumps(request)))

assert '<label for="draft/course/0/teacher">Taught by' in ask("show")["parts"]["editor"]
assert 'teacher = "Staff"' in ask("save")["download"]["text"]
"""


def test_a_new_field_is_read_saved_updated_and_shown(tmp_path):
    source = shutil.copytree(Path(diligent.__file__).parent, tmp_path / "diligent")
    courses = source / "model" / "courses.py"
    before, at, after = courses.read_text(encoding="utf-8").partition("    studied: days.Log")
    courses.write_text(before + DECLARATION + at + after, encoding="utf-8")
    with (source / "text" / "catalogue" / "label.toml").open("a", encoding="utf-8") as labels:
        labels.write(LABEL)
    done = subprocess.run([sys.executable, "-c", USES], cwd=tmp_path, capture_output=True)
    assert done.returncode == 0, done.stderr.decode()
