"""`apply_transcripts` raises nothing, so that a form can show all that it has found."""

import pytest

from diligent.plan_file.reading import read_plan_file
from diligent.record.updating import apply_transcripts
from diligent.schools.overlay import rules_in_force
from diligent.text.reading import Source
from diligent.transcripts.transcript import read_transcript

COURSE = '[[course]]\nname = "A"\ncredits = 2\nmark = 70\nopen = true\n'


@pytest.mark.parametrize(
    ("plan", "rows", "kind"),
    [
        (COURSE, "B,2,优秀\n", "question.grade"),
        (COURSE, "B,2,50\nB,2,70\n", "question.retakes"),
        (COURSE, "B,two,70\n", "cure.one_number"),
        ("hours = -1\n" + COURSE, "", "cure.amount"),
        (COURSE + '[[course]]\nname = "Half typed"\n', "", "cure.number"),
    ],
)
def test_the_rest_is_applied_beside_a_problem(plan, rows, kind):
    record = read_plan_file(Source("plan.toml", plan.encode()))
    rules = rules_in_force(record, with_tables=True, is_update=True)
    table = Source("1.csv", f"Name,Credits,Mark\nA,2,90\n{rows}".encode())
    new = apply_transcripts(record, rules, [read_transcript(table, rules)], None)
    assert kind in [problem.kind for problem in new.reading.findings.problems]
    assert new.record.courses[0].result == 90
    assert new.changes[0].kind == "update.finished"
