"""Selectors at work: which courses count, in which group, and with what weight."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, NamedTuple

from attrs import evolve

from diligent.model.checks import Checks, setting_named
from diligent.model.record import CourseEntry, Record
from diligent.model.remarks import Findings, LeftOut, Note, leave_out
from diligent.model.row_rules import group_selectors
from diligent.model.rules import Group
from diligent.model.selectors import REST, Selector, selector
from diligent.schools.overlay import RulesInForce
from diligent.text.messages import Message
from diligent.text.spelling import folded, hint
from diligent.text.translated import english_of

if TYPE_CHECKING:
    from diligent.transcripts.headers import Column
    from diligent.transcripts.table import Table, TableRow


class Filter(NamedTuple):
    """The selectors of `only` or `exclude` for some columns of a table. They are alternatives."""

    key: str
    columns: tuple[Column, ...]
    selectors: list[Selector]

    def refuses(self, cells: Iterable[str]) -> bool:
        matched = any(chosen.matches(cell) for cell in cells for chosen in self.selectors)
        return matched != (self.key == "only")


class RowFilters:
    """The selectors in force, checked against some tables and against a record's own courses.

    `rows` has a row for each course that the record has from an earlier transcript. `groups` have
    the selectors that the setting `courses` adds.
    """

    def __init__(self, rules: RulesInForce, record: Record, tables: Sequence[Table] = ()) -> None:
        self._rules, self._checks = rules, Checks()
        self.rows: dict[int, TableRow] = {}
        if any(entry.imported or entry.cells for entry in record.courses):
            # A plan that was only typed need not wait for the lists of headers and words.
            from diligent.transcripts.stored_rows import stored_rows

            self.rows = stored_rows(record.courses)
        self._names = record.names
        self._given = list(tables)
        self._tables = [*tables, *dict.fromkeys(row.table for row in self.rows.values())]
        self._of_courses = [table for table in self._tables if not table.of_contests]
        self._chosen = [
            (key, chosen, literal)
            for key in ("only", "exclude")
            for chosen, literal in self._checked(key, getattr(rules.rows, key))
        ]
        self._filters = {table: self._filters_of(table) for table in self._tables}
        self._weights = [(selector(text), weight) for text, weight in rules.rows.weights]
        for chosen, _ in self._weights:
            self._check_sorting(chosen, self._checks.key("weights"), setting_named("weights"))
        for group, chosen in _selectors_of(rules.groups) if self._of_courses else ():
            self._check_sorting(chosen, self._checks.within(*group.place).key("courses"), "courses")
        self.groups = list(rules.groups)
        for text in rules.rows.courses:
            self._add_to_group(text, self._checks.key("courses"))
        # The student's own choice of a group beats the school's.
        self._grouping = sorted(_selectors_of(self.groups), key=lambda x: x[1] in rules.ready_made)
        self._by_name = [pair for pair in _selectors_of(self.groups) if pair[1].is_by_name]
        self.findings = Findings([*self._checks.problems, *self._missing_headers()])

    @property
    def selectors(self) -> list[Selector]:
        weighing = (chosen for chosen, _ in self._weights)
        return [*self._deciding, *weighing]

    @property
    def _deciding(self) -> list[Selector]:
        rows = self._rules.rows
        return [*rows.only, *rows.exclude, *(chosen for _, chosen in self._grouping)]

    def deciding_columns(self, table: Table) -> set[Column]:
        """Return the columns by which a rule already says whether, or where, a course counts."""
        return {column for chosen in self._deciding for column in table.answering(chosen.header)}

    def about_students(self) -> set[Selector]:
        """Return the selectors that choose a student, and no course."""
        return {
            chosen
            for table, filters in self._filters.items()
            for each in filters
            if each.columns[0] in table.personal
            for chosen in each.selectors
        }

    def is_someone_elses(self, row: TableRow) -> bool:
        return any(each.columns[0] in row.table.personal for each in self._refusing(row))

    def row_left_out(self, row: TableRow) -> LeftOut | None:
        """Say why the filters leave a row out, if they do."""
        for each in self._refusing(row):
            column = each.columns[0]
            return self._left_out(each, row.label, column.header, row.under(column)).at(row.place)
        return None

    def left_out(self, entry: CourseEntry) -> LeftOut | None:
        """Say why the filters leave an entry out. One that was typed has only its name to go by."""
        if row := self.rows.get(entry.id):
            found = self.row_left_out(row)
            return found and found.at(entry.origin)
        for key in ("only", "exclude") if self._chosen else ():
            by_name = [c for k, c, literal in self._chosen if k == key and c.is_by_name > literal]
            if by_name and (each := Filter(key, (), by_name)).refuses([entry.name]):
                header = Message("common.name")
                return self._left_out(each, entry.name, header, entry.name).at(entry.origin)
        return None

    def group_of(self, name: str, rows: Sequence[TableRow]) -> str | None:
        """Return the group that selectors give a course, unless its name alone puts it there."""
        group = next((g for g, chosen in self._grouping if _describes(chosen, name, rows)), None)
        named = (each for each, chosen in self._by_name if chosen.matches(name))
        return group.name if group and next(named, None) is not group else None

    def weight_of(self, name: str, rows: Sequence[TableRow]) -> Fraction:
        weights = (weight for chosen, weight in self._weights if _describes(chosen, name, rows))
        return next(weights, Fraction(1))

    def _refusing(self, row: TableRow) -> Iterator[Filter]:
        filters = self._filters.get(row.table, ())  # a timetable has none
        return (f for f in filters if f.refuses(map(row.under, f.columns)))

    def _left_out(self, by: Filter, name: str, header: str | Message, text: str) -> LeftOut:
        causes = [chosen for chosen in by.selectors if chosen.matches(text)] or by.selectors
        cell = {"header": header, "text": text or Message("common.empty")}
        if self._rules.ready_made.issuperset(causes):
            return leave_out(name, "left_out.by_school", (), **cell)
        return leave_out(name, "left_out.filtered", (), **cell, key=by.key)

    def _checked(self, key: str, selectors: Iterable[Selector]) -> Iterator[tuple[Selector, bool]]:
        """Yield each selector that applies, and whether it goes only by its header as written."""
        for chosen in selectors:
            if chosen in self._rules.ready_made:
                if any(map(chosen.matches, self._cells(chosen, self._of_courses) or ())):
                    yield chosen, False
                continue
            under_header = (
                row.under(column)
                for table in self._tables
                for column in table.labelled(folded(chosen.header))
                for row in table.rows
            )
            literal = not chosen.contains and any(map(chosen.matches, under_header))
            if not literal:
                self._insist(chosen, key, self._tables)
            yield chosen, literal

    def _filters_of(self, table: Table) -> list[Filter]:
        found = defaultdict(list)
        for key, chosen, literal in self._chosen:
            header = chosen.header
            columns = table.labelled(folded(header)) if literal else table.answering(header)
            if columns and not (table.of_contests and chosen in self._rules.ready_made):
                found[key, tuple(columns)].append(chosen)
        return [Filter(*where, selectors) for where, selectors in found.items()]

    def _cells(self, chosen: Selector, tables: Sequence[Table]) -> list[str] | None:
        """Return all that a selector looks at, or None if nothing has its header."""
        columns = [(table, c) for table in tables for c in table.answering(chosen.header)]
        cells = [row.under(column) for table, column in columns for row in table.rows]
        if chosen.is_by_name:
            cells += self._names
        return list(dict.fromkeys(cells)) if columns or chosen.is_by_name else None

    def _insist(self, chosen: Selector, key: str, tables: Sequence[Table]) -> None:
        """Refuse a selector that matches nothing, unless it is kept for another transcript."""
        checks, rules = self._checks.key(key), self._rules
        if key in rules.standing or not (tables or chosen.is_by_name or key in rules.outright):
            return
        if (cells := self._cells(chosen, tables)) is None:
            cure = known_headers(tables)
            checks.add("table.no_such_header", key=key, header=chosen.header, cure=cure)
        elif cells and not any(map(chosen.matches, cells)):
            checks.add("table.no_such_value", key=key, pair=str(chosen), values=cells)

    def _check_sorting(self, chosen: Selector, checks: Checks, rule: str | Message) -> None:
        """Check a selector for a weight or a group. It may well be waiting for a later course."""
        if chosen in self._rules.ready_made or not (self._of_courses or chosen.is_by_name):
            return
        cells = self._cells(chosen, self._of_courses)
        if cells is None and self._given and not self._rules.standing:
            values = {"header": chosen.header, "cure": known_headers(self._of_courses)}
            checks.add("table.selector_header", rule=rule, selector=str(chosen), **values)
        elif not any(map(chosen.matches, cells or ())):
            checks.problems.append(Note("warning.matches_nothing", rule=rule, selector=str(chosen)))

    def _add_to_group(self, text: str, checks: Checks) -> None:
        readings, names = group_selectors(text), [group.name for group in self.groups]
        positions = {folded(english_of(name)): at for at, name in enumerate(names)}
        positions |= {folded(name): at for at, name in enumerate(names)}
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

    def _missing_headers(self) -> Iterator[Note]:
        """Name the headers that a school's or a standing rule goes by, and that a table lacks.

        A school lists several headers for one purpose, and a table needs only one of them.
        """
        rules = self._rules
        standing = {
            c for key in rules.standing & {"only", "exclude"} for c in getattr(rules.rows, key)
        }
        purposes: list[tuple[object, Selector]] = [
            *((folded(chosen.value), chosen) for chosen in rules.rows.only + rules.rows.exclude),
            *((weight, chosen) for chosen, weight in self._weights),
            *(((group.name,), chosen) for group, chosen in self._grouping),
        ]
        for kind, selectors, tables in (
            ("warning.school_headers", rules.ready_made, self._of_courses),
            ("warning.rule_headers", standing - rules.ready_made, self._given),
        ):
            spellings = defaultdict(list)
            for purpose, chosen in purposes:
                if chosen in selectors and not chosen.is_by_name:
                    spellings[purpose].append(chosen.header)
            filled = [table for table in tables if table.rows and not table.of_contests]
            missing = dict.fromkeys(
                headers[0]
                for headers in spellings.values()
                if any(not any(map(table.answering, headers)) for table in filled)
            )
            if shown := [Message("common.type") if each == "type" else each for each in missing]:
                yield Note(kind, headers=shown)


def known_headers(tables: Sequence[Table]) -> Message:
    """Return the cure for a header that no table has."""
    headers = [column.header for table in tables for column in table.columns]
    headers = list(filter(None, dict.fromkeys(headers)))
    return Message("cure.known_headers" if tables else "cure.remove_it", headers=headers)


def _selectors_of(groups: Iterable[Group]) -> list[tuple[Group, Selector]]:
    return [(group, selector(text)) for group in groups for text in group.courses if text != REST]


def _describes(chosen: Selector, name: str, rows: Sequence[TableRow]) -> bool:
    """Match a course by its name, or by the first of its rows that has the selector's column."""
    if chosen.is_by_name:
        return chosen.matches(name)
    for row in rows:
        if columns := row.table.answering(chosen.header):
            return any(chosen.matches(row.under(column)) for column in columns)
    return False
