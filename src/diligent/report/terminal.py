"""An answer or a curve for a terminal or a pipe."""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction

from rich import box
from rich.cells import cell_len
from rich.console import Console
from rich.table import Table
from rich.text import Text

from diligent.planner.plan import Plan
from diligent.report.wording import Answer
from diligent.text.errors import printable
from diligent.text.numerals import plain, rounded_up

NARROW = 56  # columns
PIPE_WIDTH = 2000  # a pipe's reader does its own wrapping
LONGEST_BAR = 50

Block = Text | Table


def plan_text(answer: Answer) -> str:
    console = _console()
    blocks: list[Block] = [_text(answer.headline(), "bold green" if answer.result else "bold red")]
    blocks += _alarms(answer)
    if plan := answer.plan:
        if not answer.result:
            score = answer.score(plan.score)
            blocks.append(
                _text(
                    answer.say(f"The nearest plan scores {score}:", f"最接近的方案为 {score} 分：")
                )
            )
        blocks += _hours_table(answer, plan, console.width < NARROW)
        blocks.append(_lines([answer.capped(plan), answer.finished()], "dim"))
    if questions := list(answer.questions()):
        blocks.append(_table(None, questions, "ll"))
    if worths := answer.worths():
        columns = answer.say("Contest|No new prize|New prize|", "竞赛|不争新奖|争取新奖|").split(
            "|"
        )
        if console.width < NARROW:
            blocks.append(_table([columns[0], ""], [(row[0], row[3]) for row in worths], "ll"))
        else:
            blocks.append(_table(columns, worths, "lrrl"))
    return _render(console, [*blocks, *_footnotes(answer)])


def curve_text(answer: Answer, points: Sequence[tuple[Fraction, Fraction | None]]) -> str:
    """One bar for each budget, from the lowest passing score to the highest."""
    console, best = _console(), answer.plan
    assert best
    lowest = min(score for _, score in points if score is not None)
    rows = [
        (plain(budget), answer.say("no pass", "不及格") if score is None else answer.score(score))
        for budget, score in points
    ]
    columns = [answer.say("Hours", "小时"), answer.say("Best score", "最高分")]
    taken = sum(max(map(cell_len, column)) + 3 for column in zip(columns, *rows, strict=True))
    room = max(2, min(LONGEST_BAR, console.width - taken))
    table = _table([*columns, ""], [], "rrl")
    for row, (_, score) in zip(rows, points, strict=True):
        length = (
            0 if score is None else 1 + (room - 1) * (score - lowest) / (best.score - lowest or 1)
        )
        table.add_row(*map(_text, row), _text(_bar(Fraction(length), console.encoding), "cyan"))
    top, hours, start = answer.score(best.score), answer.hours(best.hours), answer.score(lowest)
    headline = answer.say(
        f"The highest score there is, {top}, takes {hours}.",
        f"最高可达 {top} 分，需要 {hours}。",
    )
    scale = answer.say(f"Bars start at {start}, not at 0.", f"条形从 {start} 分起画，而非从 0 起。")
    blocks = [_text(headline, "bold green"), *_alarms(answer), table, _text(scale, "dim")]
    return _render(console, [*blocks, *_footnotes(answer)])


def _hours_table(answer: Answer, plan: Plan, narrow: bool) -> Iterator[Table]:
    rows = []
    for index in answer.open_courses(plan):
        course = plan.courses[index]
        numbers = map(plain, (course.credits, course.start, course.mark))
        rows.append([course.name, *numbers, rounded_up(course.hours), answer.remark(plan, index)])
    for prize in plan.contests:
        name, bonus, cost = answer.prize(prize)
        rows.append([name, "", "", bonus, rounded_up(prize.hours), "" if prize.hours else cost])
    if not rows:
        return
    rows.append(
        [answer.say("Total", "合计"), "", "", "", rounded_up(plan.hours, answer.budget), ""]
    )
    columns = answer.say(
        "Where the hours go|Credits|Start|Aim|Hours|", "时间安排|学分|起点|目标|小时|"
    )
    if narrow:
        short = [[f"{row[0]} ({row[5]})" if row[5] else row[0], *row[3:5]] for row in rows]
        table = _table(["", *columns.split("|")[3:5]], short, "lrr")
    else:
        table = _table(columns.split("|"), rows, "lrrrrl")
    table.rows[-1].style = "bold"
    yield table


def _alarms(answer: Answer) -> list[Block]:
    return [
        _text(answer.say("Warning: ", "警告：") + text, "bold yellow") for text in answer.alarms()
    ]


def _footnotes(answer: Answer) -> list[Block]:
    left_out = [
        answer.say(
            f"Left out: {', '.join(names)}: {reason}", f"未计入：{'、'.join(names)}：{reason}"
        )
        for reason, names in answer.left_out().items()
    ]
    return [
        _lines(left_out),
        _lines(answer.say("Note: ", "说明：") + note for note in answer.notes()),
    ]


def _bar(length: Fraction, encoding: str) -> str:
    full, eighths = divmod(round(8 * length), 8)
    if not encoding.startswith("utf"):
        return "#" * full
    return "█" * full + " ▏▎▍▌▋▊▉"[eighths]


def _text(text: str, style: str = "") -> Text:
    """Never markup, and never a control code."""
    return Text(printable(text), style)


def _lines(lines: Iterable[str], style: str = "") -> Text:
    return Text("\n").join(_text(line, style) for line in lines if line)


def _table(columns: Sequence[str] | None, rows: Iterable[Sequence[str]], sides: str) -> Table:
    table = Table(
        box=box.SIMPLE_HEAD if columns else None,
        show_header=bool(columns),
        show_edge=False,
        pad_edge=False,
    )
    for index, side in enumerate(sides):
        heading = columns[index] if columns else ""
        right = side == "r"
        table.add_column(heading, justify="right" if right else "left", overflow="fold")
    for row in rows:
        table.add_row(*map(_text, row))
    return table


def _console() -> Console:
    console = Console()
    if not console.is_terminal:
        console.width = PIPE_WIDTH
    return console


def _render(console: Console, blocks: Iterable[Block]) -> str:
    parts = []
    for block in blocks:
        if isinstance(block, Table) or block:
            with console.capture() as capture:
                console.print(block, soft_wrap=isinstance(block, Text) and not console.is_terminal)
            parts.append("".join(line.rstrip() + "\n" for line in capture.get().splitlines()))
    return "\n".join(parts)
