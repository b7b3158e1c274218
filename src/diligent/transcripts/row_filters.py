"""Selectors at work: which courses count, in which group, and with what weight."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, NamedTuple

from attrs import evolve

from diligent.loading.findings import Findings
from diligent.model.checks import Checks
from diligent.model.parts import USUAL_WEIGHT, Course
from diligent.model.row_rules import RowRules, group_selectors
from diligent.model.rules import Group
from diligent.model.selectors import REST, Selector, selector
from diligent.text.messages import Message, Place
from diligent.text.spelling import folded, hint
from diligent.transcripts.retakes import Attempt

if TYPE_CHECKING:
    from diligent.transcripts.headers import Column
    from diligent.transcripts.table import Line, Table


class Filter(NamedTuple):
    """A `literal` one goes only by its header as it is written."""

    key: str
    selector: Selector
    literal: bool


class Chooser:
    """Checks every selector against the tables, and the `names` of the plan files' courses.

    `groups` have the selectors that the setting `courses` adds.
    """

    def __init__(
        self,
        tables: "Sequence[Table]",
        names: Sequence[str],
        groups: Sequence[Group],
        rules: RowRules,
        findings: Findings,
    ) -> None:
        self._tables, self._names, self._findings = tables, names, findings
        self._of_courses = [table for table in tables if not table.of_contests]
        self._ready_made = rules.ready_made
        self._filters = [
            *self._checked_filters("only", rules.only),
            *self._checked_filters("exclude", rules.exclude),
        ]
        self._by_table = {table: self._filters_of(table) for table in tables}
        self._weights = [(selector(text), weight) for text, weight in rules.weights]
        for chosen, _ in self._weights:
            self._check_sorting(chosen, findings.checks.key("weights"), "weights")
        if self._of_courses:
            for group, chosen in _selectors_of(groups):
                self._check_sorting(chosen, findings.checks.within(*group.place).key("courses"))
        self.groups = list(groups)
        for text in rules.courses:
            self._add_to_group(text, findings.checks.key("courses"))
        # The student's own choice of a group beats the school's.
        self._grouping = sorted(_selectors_of(self.groups), key=lambda x: x[1] in rules.ready_made)
        self._by_name = [pair for pair in _selectors_of(self.groups) if pair[1].is_by_name]
        self._deciding = [*rules.only, *rules.exclude, *(chosen for _, chosen in self._grouping)]
        self._warn_of_missing_headers(rules)

    def keeps_line(self, line: "Line") -> bool:
        for (key, columns), selectors in self._by_table[line.table].items():
            cells = list(map(line.under, columns))
            if not _passes(key, selectors, cells):
                self._leave_out(line.label, line.place, key, selectors, columns[0].header, cells[0])
                return False
        return True

    def keeps_course(self, course: Course) -> bool:
        for key in "only", "exclude":
            selectors = [
                each.selector
                for each in self._filters
                if each.key == key and each.selector.is_by_name and not each.literal
            ]
            if selectors and not _passes(key, selectors, [course.name]):
                header = Message("common.name")
                self._leave_out(course.name, course.place, key, selectors, header, course.name)
                return False
        return True

    def placed(self, attempt: Attempt, course: Course) -> Course:
        """The course with its group and its weight."""
        if course.group is None:
            for group, chosen in self._grouping:
                if _describes(chosen, attempt):
                    course = (
                        course
                        if self._is_found_by_name(course, group)
                        else evolve(course, group=group.name)
                    )
                    break
        if course.weight is USUAL_WEIGHT:
            for chosen, weight in self._weights:
                if _describes(chosen, attempt):
                    return evolve(course, weight=weight)
        return course

    def _is_found_by_name(self, course: Course, group: Group) -> bool:
        """Whether the term will put it in this group anyway."""
        named = (each for each, chosen in self._by_name if chosen.matches(course.name))
        return next(named, None) is group

    def deciding_columns(self, table: "Table") -> "set[Column]":
        """Those by which a rule already says whether, or where, a course counts."""
        return {column for chosen in self._deciding for column in table.answering(chosen.header)}

    def _leave_out(
        self,
        name: str,
        place: Place,
        key: str,
        selectors: list[Selector],
        header: str | Message,
        text: str,
    ) -> None:
        causes = [chosen for chosen in selectors if chosen.matches(text)] or selectors
        cell = {"header": header, "text": text or Message("common.empty")}
        if self._ready_made.issuperset(causes):
            self._findings.leave_out(name, "left_out.by_school", place, **cell)
        else:
            self._findings.leave_out(name, "left_out.filtered", place, **cell, key=key)

    def _checked_filters(self, key: str, selectors: Iterable[Selector]) -> Iterable[Filter]:
        for chosen in selectors:
            if chosen in self._ready_made:
                if any(map(chosen.matches, self._cells(chosen, self._of_courses) or ())):
                    yield Filter(key, chosen, literal=False)
                continue
            under_header = (
                row.cells.get(column.position, "")
                for table in self._tables
                for column in table.labelled(folded(chosen.header))
                for row in table.rows
            )
            literal = not chosen.contains and any(map(chosen.matches, under_header))
            if not literal:
                self._insist(chosen, key, self._tables)
            yield Filter(key, chosen, literal)

    def _filters_of(self, table: "Table") -> "dict[tuple[str, tuple[Column, ...]], list[Selector]]":
        """The selectors for one column are alternatives."""
        found = defaultdict(list)
        for key, chosen, literal in self._filters:
            header = chosen.header
            columns = table.labelled(folded(header)) if literal else table.answering(header)
            if columns and not (table.of_contests and chosen in self._ready_made):
                found[key, tuple(columns)].append(chosen)
        return found

    def _cells(self, chosen: Selector, tables: "Sequence[Table]") -> list[str] | None:
        """All that a selector looks at. None if nothing has its header."""
        columns = [(table, c) for table in tables for c in table.answering(chosen.header)]
        cells = [row.cells.get(c.position, "") for table, c in columns for row in table.rows]
        if chosen.is_by_name:
            cells += self._names
        return list(dict.fromkeys(cells)) if columns or chosen.is_by_name else None

    def _insist(self, chosen: Selector, key: str, tables: "Sequence[Table]") -> None:
        """The student's choice must match something."""
        checks = self._findings.checks.key(key)
        if (cells := self._cells(chosen, tables)) is None:
            cure = known_headers(tables)
            checks.add("table.no_such_header", key=key, header=chosen.header, cure=cure)
        elif cells and not any(map(chosen.matches, cells)):
            checks.add("table.no_such_value", key=key, pair=str(chosen), values=cells)

    def _check_sorting(self, chosen: Selector, checks: Checks, key: str = "") -> None:
        """A rule may outlast the table that it was written for, or wait for a later course."""
        if chosen in self._ready_made or not (self._of_courses or chosen.is_by_name):
            return
        rule = Message("common.setting", key=key) if key else "courses"
        if (cells := self._cells(chosen, self._of_courses)) is None:
            values = {"header": chosen.header, "cure": known_headers(self._of_courses)}
            checks.add("table.selector_header", rule=rule, selector=str(chosen), **values)
        elif not any(map(chosen.matches, cells)):
            self._findings.warn("warning.matches_nothing", rule=rule, selector=str(chosen))

    def _add_to_group(self, text: str, checks: Checks) -> None:
        readings, names = group_selectors(text), [group.name for group in self.groups]
        positions = {folded(name): at for at, name in enumerate(names)}
        name = next((name for name in readings if folded(name) in positions), None)
        if name is None:
            name = next(iter(readings))
            cure = hint(name, names, "model.declare_group")
            checks.add("model.no_such_group", group=name, cure=cure)
            return
        at = names.index(name) if name in names else positions[folded(name)]
        group, added = self.groups[at], readings[name]
        if added != REST and (self._of_courses or selector(added).is_by_name):
            self._insist(selector(added), "courses", self._of_courses)
        if added not in group.courses:
            with checks:
                self.groups[at] = evolve(group, courses=(*group.courses, added))

    def _warn_of_missing_headers(self, rules: RowRules) -> None:
        """A school lists several headers for one purpose, and a table needs only one of them."""
        purposes: list[tuple[object, Selector]] = [
            *((folded(chosen.value), chosen) for chosen in rules.only + rules.exclude),
            *((weight, chosen) for chosen, weight in self._weights),
            *(((group.name,), chosen) for group, chosen in self._grouping),
        ]
        spellings = defaultdict(list)
        for purpose, chosen in purposes:
            if chosen in self._ready_made and not chosen.is_by_name:
                spellings[purpose].append(chosen.header)
        missing = dict.fromkeys(
            headers[0]
            for headers in spellings.values()
            if any(t.rows and not any(map(t.answering, headers)) for t in self._of_courses)
        )
        if missing:
            shown = [Message("common.type") if header == "type" else header for header in missing]
            self._findings.warn("warning.school_headers", headers=shown)


def known_headers(tables: "Sequence[Table]") -> Message:
    """The cure for a header that no table has."""
    headers = list(dict.fromkeys(column.header for table in tables for column in table.columns))
    return Message("cure.known_headers" if tables else "cure.remove_it", headers=headers)


def _selectors_of(groups: Iterable[Group]) -> list[tuple[Group, Selector]]:
    return [(group, selector(text)) for group in groups for text in group.courses if text != REST]


def _passes(key: str, selectors: list[Selector], cells: list[str]) -> bool:
    matched = any(chosen.matches(cell) for chosen in selectors for cell in cells)
    return matched == (key == "only")


def _describes(chosen: Selector, attempt: Attempt) -> bool:
    """Where an attempt has no such column, the course's other rows speak for it."""
    if chosen.is_by_name:
        return chosen.matches(attempt.name)
    for line in filter(None, (attempt.line, *attempt.course_lines)):
        if columns := line.table.answering(chosen.header):
            return any(chosen.matches(line.under(column)) for column in columns)
    return False
