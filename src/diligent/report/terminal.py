"""An answer or a curve for a terminal or a pipe."""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from rich.cells import cell_len, set_cell_size

from diligent.model.results import CurvePoint, Plan, PlannedCourse, PlannedPrize
from diligent.report import advising
from diligent.report.explanation import Sum, figure, final_aim
from diligent.report.screen import GAP, Block, Grid, Line, Screen
from diligent.report.wording import Answer
from diligent.text.errors import printable
from diligent.text.numerals import as_mark, plain, rounded_up

NARROW = 56  # columns
WRAPS_TO = {"work": 16, "": 10}  # the least room for a long name and for a remark
LONGEST_BAR = 50


class _Row(NamedTuple):
    """`folded` says in words what a narrow table has no columns for."""

    cells: dict[str, str]
    folded: list[str]
    remarks: list[str]


def show_plan(answer: Answer) -> None:
    screen = Screen()
    screen.show(_plan_blocks(answer, screen.width))


def _plan_blocks(answer: Answer, width: int) -> Iterator[Block]:
    first, *second = filter(None, [answer.outlook(), answer.headline()])
    yield _lines([first], "bold green" if answer.result else "bold red") + _lines(second)
    yield from _alarms(answer)
    if plan := answer.plan:
        yield _lines([answer.instead()])
        yield _hours_table(answer, plan, width)
        yield _lines(_lifts(answer, plan))
        yield _explanation(answer, plan, width)
        yield _lines([answer.finished()], "dim")
    yield _finals(answer, width)
    yield from _week(answer, width)
    if facts := list(advising.facts(answer)):
        yield Grid((), facts, "ll")
    yield _lines(advising.risks(answer))
    if worths := advising.worths(answer):
        columns = [*map(answer.say, ("contest", "without_prize", "with_prize")), ""]
        if width < NARROW:
            yield Grid([columns[0], ""], [(row[0], row[3]) for row in worths], "ll")
        else:
            yield Grid(columns, worths, "lrrl")
        yield _lines(advising.chances(answer))
    yield from _footnotes(answer)


def show_curve(answer: Answer, points: Sequence[CurvePoint]) -> None:
    """Print one bar for each budget, from the lowest passing score to the highest."""
    screen, best = Screen(), answer.plan
    assert best
    lowest = min(score for _, score in points if score is not None)
    rows = [
        [plain(budget), answer.say("no_pass") if score is None else answer.score(score)]
        for budget, score in points
    ]
    columns = [answer.say("hours"), answer.say("best_score")]
    taken = sum(max(map(cell_len, column)) + GAP for column in zip(columns, *rows, strict=True))
    room, span = max(2, min(LONGEST_BAR, screen.width - taken)), best.score - lowest or 1
    for row, (_, score) in zip(rows, points, strict=True):
        length = 0 if score is None else 1 + (room - 1) * (score - lowest) / span
        row.append(_bar(Fraction(length), screen.encoding))
    headline = answer.say("highest", score=answer.score(best.score), hours=best.hours)
    blocks: list[Block] = [_lines([headline], "bold green"), *_alarms(answer)]
    blocks.append(_explanation(answer, best, screen.width))
    blocks.append(Grid([*columns, ""], rows, "rrl", last_style="cyan"))
    blocks.append(_lines([answer.say("bars_start", score=answer.score(lowest))], "dim"))
    screen.show([*blocks, *_footnotes(answer)])


def _hours_table(answer: Answer, plan: Plan, width: int) -> Block:
    courses = [plan.courses[index] for index in answer.open_courses(plan)]
    rows = [
        *(_course_row(answer, c) for c in courses),
        *(_prize_row(answer, p) for p in plan.contests),
    ]
    if not rows:
        return []
    rows.append(_Row({"work": answer.say("total"), "hours": answer.used(plan.hours)}, [], []))
    keys = ["work", "date", "credits", "start", "usual", "aim", "final", "points", "hours"]
    optional = ("date", "start", "usual", "final", "points")
    keys = [key for key in keys if key not in optional or any(row.cells.get(key) for row in rows)]
    headings = {key: answer.say(key) for key in keys} | {"": ""}
    if answer.names_with_rest:
        headings["final"] = answer.say("rest")
    if answer.has_logged_hours(plan):
        headings["hours"] = answer.say("hours_left")

    def remark(*texts: str) -> str:
        return answer.voice.say("common.comma").join(filter(None, texts))

    lines = [row.cells | {"": remark(*row.remarks)} for row in rows]
    if keys := _columns_that_fit([headings, *lines], width):
        sides = "".join("l" if key in ("work", "date", "") else "r" for key in keys)
        heading, *body = ([line.get(key, "") for key in keys] for line in (headings, *lines))
        return Grid(heading, body, sides, unwrapped=range(1, len(keys) - 1), summed=True)
    narrow = []
    for cells, folded, remarks in rows:
        name, aside = cells["work"], remark(*folded, *remarks)
        name = answer.voice.say("common.aside", text=name, aside=aside) if aside else name
        narrow.append((name, cells.get("aim", ""), cells["hours"]))
    return Grid(["", headings["aim"], headings["hours"]], narrow, "lrr", summed=True)


def _columns_that_fit(lines: list[dict[str, str]], width: int) -> list[str]:
    """Return the columns that fit, if any do. What the student typed gives way first."""
    room = {key: max(cell_len(line.get(key, "")) for line in lines) for key in lines[0]}
    for dropped in (), ("credits",), ("credits", "start"), ("credits", "start", "usual"):
        keys = [key for key in room if key not in dropped]
        needed = sum(min(room[key], WRAPS_TO.get(key, width)) + GAP for key in keys) - GAP
        if max(needed, NARROW) <= width:
            return keys
    return []


def _course_row(answer: Answer, course: PlannedCourse) -> _Row:
    assert course.start is not None and course.mark is not None
    cells = {"work": course.name, "date": answer.due(course), "credits": plain(course.credits)}
    cells |= {"usual": answer.usual(course, "usual_cell"), "aim": as_mark(course.mark)}
    if not (course.usual and course.start_assumed):  # that start only follows from the curve
        cells["start"] = as_mark(course.start)
    cells |= {"final": final_aim(course), "hours": rounded_up(course.hours)}
    if course.points is not None:
        cells["points"] = f"{course.letter or ''} {figure(course.points)}".lstrip()
    folded = [cells["date"], answer.on_the_final(course), answer.earned(course)]
    remarks = [answer.state(course), answer.done(course), answer.group(course)]
    return _Row(cells, folded, remarks + answer.guesses(course))


def _prize_row(answer: Answer, prize: PlannedPrize) -> _Row:
    name, bonus, cost = answer.prize(prize)
    cells = {
        "work": name,
        "date": answer.due(prize),
        "aim": bonus,
        "hours": rounded_up(prize.hours),
    }
    state = cost if prize.won else answer.entered(prize)
    return _Row(cells, [cells["date"]], [answer.share(prize), state, answer.done(prize)])


def _finals(answer: Answer, width: int) -> Block:
    lines: list[str] = []
    for name, share, grades in answer.finals():
        lead = answer.voice.say("common.aside", text=name, aside=share)
        lead += answer.voice.say("common.placed")
        lines += _wrapped(answer, lead, [grade.phrase for grade in grades], width, indent=2)
    return [Line(answer.finals_heading(), "bold"), *map(Line, lines)] if lines else []


def _week(answer: Answer, width: int) -> Iterator[Block]:
    if not (agenda := answer.agenda):
        return
    heading, entries = agenda.next_week()
    if entries:
        lines = [Line(heading, "bold")]
        days = max(cell_len(entry.label) for entry in entries) + 2
        totals = max(cell_len(entry.total) for entry in entries) + 2
        for entry in entries:
            lead = set_cell_size(entry.label, days) + set_cell_size(entry.total, totals)
            indent = 2 if width < NARROW else days + totals
            sign = "common.cured" if entry.events else "common.comma"  # an exam is no block
            lines += map(Line, _wrapped(answer, lead, agenda.line(entry), width, indent, sign))
        if any(entry.blocks for entry in agenda.entries if entry.date > entries[-1].date):
            lines.append(Line(answer.say("later_days"), "dim"))
        yield lines
    yield _lines([agenda.full_dates()])


def _wrapped(
    answer: Answer, lead: str, items: list[str], width: int, indent: int, sign: str = "common.comma"
) -> Iterator[str]:
    """Wrap a list, breaking it only between its items."""
    line, comma = lead, answer.voice.say(sign)
    for item in [*(item + comma for item in items[:-1]), *items[-1:]]:
        if cell_len(line + item.rstrip()) > width:
            yield line.rstrip()
            line = " " * indent
        line += item
    yield line


def _explanation(answer: Answer, plan: Plan, width: int) -> Block:
    explanation = answer.explanation(plan)
    lines = [*_sums(explanation.sums, width), *explanation.conditions()]
    return _lines(lines) + _lines(explanation.remarks(), "dim")


def _sums(sums: list[Sum], width: int) -> Iterator[str]:
    """Lay out sums. The totals line up if there is room, and a sum breaks only between addends."""
    names = ["  " * each.depth + printable(each.name) for each in sums]
    column = max((cell_len(f"{n} {s.total}") for n, s in zip(names, sums, strict=True)), default=0)
    lined_up = column < width // 3
    for name, each in zip(names, sums, strict=True):
        room = column - len(each.total) if lined_up else cell_len(name) + 1
        line = set_cell_size(name, room) + each.total
        for addend in map(printable, each.working):
            if cell_len(f"{line} {addend}") > width:
                yield line
                line = " " * (column if lined_up else 2 * each.depth + 1)
            line += f" {addend}"
        yield line


def _lifts(answer: Answer, plan: Plan) -> Iterator[str]:
    for course in plan.courses:
        if course.lift:
            yield answer.say("course_lift", name=course.name, lift=answer.lift(course))


def _alarms(answer: Answer) -> list[Block]:
    return [[Line(answer.say("warning", text=text), "bold yellow")] for text in answer.alarms()]


def _footnotes(answer: Answer) -> list[Block]:
    left_out = answer.left_out(answer.result.left_out)
    return [
        _lines(answer.say("left_out", names=names, why=why) for why, names in left_out.items()),
        _lines(answer.say("note", text=note) for note in answer.notes()),
    ]


def _bar(length: Fraction, encoding: str) -> str:
    full, eighths = divmod(round(8 * length), 8)
    if not encoding.startswith("utf"):
        return "#" * full
    return "█" * full + " ▏▎▍▌▋▊▉"[eighths]


def _lines(lines: Iterable[str], style: str = "") -> list[Line]:
    return [Line(line, style) for line in lines if line]
