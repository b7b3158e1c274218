"""How a class declares its settings, with attrs.

A field's converter is its check, and its metadata says how it is typed. The keys of a plan file,
the keywords of `load`, the flags and the app's controls are all made from the fields.
"""

from collections.abc import Callable
from dataclasses import FrozenInstanceError, make_dataclass
from datetime import date
from functools import cache
from keyword import iskeyword
from typing import Any, ClassVar, Literal, NamedTuple, TypeVar

import attrs

from diligent.model.checks import Checks, CureError
from diligent.text.errors import InputError
from diligent.text.messages import Place, Step, in_file

T = TypeVar("T")

# A "mark" is a number or a letter, "marks" are several in one cell, and "letters" are those of one
# band. A "decision" is yes, no or not made. A "course" or a "group" is the name of one. A "week" is
# hours from Monday to Sunday. A "row" is like "rows", but there is only ever one.
Kind = Literal[
    "text", "number", "mark", "marks", "letters", "date", "switch", "decision",
    "choice", "course", "group", "row", "rows", "week", "prizes",
]  # fmt: skip

_KIND_OF_TYPE: dict[object, Kind] = {
    str: "text",
    str | None: "text",
    bool: "switch",
    bool | None: "decision",
    date | None: "date",
}
MARK = {"kind": "mark"}
GROUP = {"kind": "group"}


def rows(*columns: Kind, **more: object) -> dict[str, object]:
    """Return the metadata of a setting that is a list, with the kind of each cell in a row."""
    return {"kind": "rows", "columns": columns, **more}


def one_of(choices: tuple[str, ...]) -> dict[str, object]:
    return {"kind": "choice", "choices": choices}


class Setting(NamedTuple):
    """One key of a plan file. `default` is `attrs.NOTHING` where the key is needed.

    `label` names its words in the catalogue. A file writes each of its rows as a table if it has
    `row_keys`, and all of them as one table if it goes `by_name`.
    """

    key: str
    check: Callable[[Any], Any]
    default: Any
    kind: Kind
    label: str
    columns: tuple[Kind, ...] = ()
    choices: tuple[str, ...] = ()
    row_keys: tuple[str, ...] = ()
    by_name: bool = False

    @property
    def argument(self) -> str:
        """Its name in Python."""
        return f"{self.key}_" if iskeyword(self.key) else self.key


def settings_of(kind: type) -> dict[str, Setting]:
    """Return the settings that a class declares, its name first."""
    return _settings_of(kind)


@cache
def _settings_of(kind: type) -> dict[str, Setting]:
    settings = {}
    for field in sorted(attrs.fields(kind), key=lambda field: field.name != "name"):
        if "check" in field.metadata:
            key = field.alias.rstrip("_")
            usual = {"kind": _KIND_OF_TYPE.get(field.type, "number"), "label": key}
            settings[key] = Setting(key, default=field.default, **usual | field.metadata)
    return settings


class _Refused(NamedTuple):
    """A bad value, held until all of an object's problems can be raised together."""

    value: object
    error: Exception


def collecting(_: type, fields: list[Any]) -> list[Any]:
    """Transform a class's fields, so that one bad value does not hide the next."""

    def deferred(check: Callable[[Any], Any], default: object) -> Callable[[Any], Any]:
        def convert(value: Any) -> Any:
            try:
                return value if value is default else check(value)
            except (CureError, InputError) as error:
                return _Refused(value, error)

        return convert

    def checking(field: Any) -> Any:
        if not callable(check := field.converter):
            return field
        metadata = {**field.metadata, "check": check}
        return field.evolve(converter=deferred(check, field.default), metadata=metadata)

    first, *others = (checking(field) for field in fields if not field.inherited)
    # The first field, such as the name, leads even the inherited ones.
    return [first, *(field for field in fields if field.inherited), *others]


def with_changes(thing: T, kind: type[T] | None = None, /, **changes: object) -> T:
    """Copy an object, or the part of it that a base class has, with values known to be valid.

    Unlike `attrs.evolve`, this checks nothing, which a transcript of many rows would notice.
    """
    made: type = kind or type(thing)
    copy: T = object.__new__(made)
    held = vars(thing)
    vars(copy).update({name: held[name] for name in _field_names(made)}, **changes)
    return copy


@cache
def _field_names(kind: type) -> tuple[str, ...]:
    return tuple(attrs.fields_dict(kind))


class _OfDataclass:
    """An attribute of the dataclass that a class is like, which is made only when asked for."""

    def __set_name__(self, _owner: type, name: str) -> None:
        self._name = name

    def __get__(self, _thing: object, kind: type) -> Any:
        return vars(_dataclass_like(kind))[self._name]


@cache
def _dataclass_like(kind: type) -> type:
    names = [field.alias for field in attrs.fields(kind) if field.repr]
    return make_dataclass(kind.__name__, names, frozen=True, init=False, repr=False, eq=False)


class DataclassLike:
    """An attrs class that programs can also treat as a frozen dataclass of its arguments."""

    __dataclass_fields__: ClassVar[Any] = _OfDataclass()
    __dataclass_params__: ClassVar[Any] = _OfDataclass()

    @classmethod
    def __attrs_init_subclass__(cls) -> None:
        names = tuple(field.alias for field in attrs.fields(cls) if field.repr)  # type: ignore[arg-type]
        refusing = dict.fromkeys(("__setattr__", "__delattr__"), _refuse_change)
        for name, value in {"__match_args__": names, **refusing}.items():
            setattr(cls, name, value)

    def __repr__(self) -> str:
        fields = (f"{name}={getattr(self, name)!r}" for name in self.__dataclass_fields__)
        return f"{type(self).__name__}({', '.join(fields)})"


def _refuse_change(_: DataclassLike, name: str, *_value: object) -> None:
    raise FrozenInstanceError(f"cannot change {name!r}")


@attrs.frozen(slots=False, repr=False, eq=False)
class Checked(DataclassLike):
    """An object that raises every problem with its arguments at once.

    `source` says where it was read, and `step` is the word for its kind in a place.
    """

    step: ClassVar[str] = ""
    source: str | Place = attrs.field(default="", kw_only=True, eq=False, repr=False)

    def __attrs_post_init__(self) -> None:
        checks = Checks()
        refused = {key: found for key, found in vars(self).items() if type(found) is _Refused}
        for key, found in refused.items():
            checks.key(key.rstrip("_")).refuse(key.rstrip("_"), *found)
        self._check_together(checks, set(refused))
        if checks.problems:
            place = self.place
            raise InputError(*(problem.at(place + problem.place) for problem in checks.problems))

    @property
    def place(self) -> Place:
        """The source and then, unless that names it already, the thing itself."""
        name, source = vars(self).get("name"), self.source
        if not isinstance(source, tuple):
            source = in_file(str(source)) if source else ()
        if not isinstance(name, str) or (source and source[-1].kind.startswith(self.step)):
            return source
        return (*source, Step(self.step, name))

    def _check_together(self, checks: Checks, refused: set[str]) -> None:
        """Check what no single field shows. Those in `refused` hold no usable value."""


C = TypeVar("C", bound=Checked)


def valid_part(kind: type[C], keys: dict[str, Any], place: Place, checks: Checks) -> C | None:
    """Build an object from its valid keys, and note the problems of the others.

    Returns None if the object cannot do without a key that is refused.
    """
    needed = [each.argument for each in settings_of(kind).values() if each.default is attrs.NOTHING]
    keys = dict.fromkeys(needed) | keys
    try:
        return kind(**keys, source=place)
    except InputError as error:
        checks.problems += error.problems
        refused = {key_at_fault(problem.place) for problem in error.problems}
    valid = {key: value for key, value in keys.items() if key.rstrip("_") not in refused}
    if len(valid) == len(keys) or not valid.keys() >= set(needed):
        return None
    return valid_part(kind, valid, place, Checks())


def key_at_fault(place: Place) -> str:
    return next((str(step.name) for step in place if step.kind == "key"), "")
