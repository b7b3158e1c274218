"""How a class declares its settings, with attrs.

A field's converter is its check. The keys of a plan file, the keywords of `load`, the flags and
the app's controls are all made from the fields; the catalogue has their words, under `setting`.
"""

from collections.abc import Callable
from dataclasses import FrozenInstanceError, make_dataclass
from keyword import iskeyword
from typing import Any, ClassVar, NamedTuple

import attrs

from diligent.model.checks import Checks, CureError
from diligent.text.errors import InputError
from diligent.text.messages import Place, Step, in_file


class Setting(NamedTuple):
    """`default` is `attrs.NOTHING` where the setting is needed."""

    key: str
    check: Callable[[Any], Any]
    default: Any
    metadata: dict[str, Any]

    @property
    def argument(self) -> str:
        """Its name in Python."""
        return f"{self.key}_" if iskeyword(self.key) else self.key


_SETTINGS: dict[type, dict[str, Setting]] = {}


class _Refused(NamedTuple):
    """Stands in for a bad value, until all of an object's problems can be raised together."""

    value: object
    error: Exception


def collecting(_: type, fields: list[Any]) -> list[Any]:
    """A field transformer, with which one bad value does not hide the next."""

    def deferred(check: Callable[[Any], Any]) -> Callable[[Any], Any]:
        def convert(value: Any) -> Any:
            try:
                return check(value)
            except (CureError, InputError) as error:
                return _Refused(value, error)

        return convert

    first, *others = (
        field.evolve(converter=deferred(check), metadata={**field.metadata, "check": check})
        if callable(check := field.converter)
        else field
        for field in fields
        if not field.inherited
    )
    # The first field, such as the name, leads even the inherited ones.
    return [first, *(field for field in fields if field.inherited), *others]


def settings_of(kind: type) -> dict[str, Setting]:
    return _SETTINGS[kind]


class Record:
    """An attrs class that programs can also treat as a frozen dataclass of its arguments."""

    __dataclass_fields__: ClassVar[dict[str, Any]]

    @classmethod
    def __attrs_init_subclass__(cls) -> None:
        names = [field.alias for field in attrs.fields(cls) if field.alias != "source"]  # type: ignore[arg-type]
        like = make_dataclass(
            "Like", names, namespace={"__doc__": "-"}, init=False, repr=False, eq=False
        )
        vars(like)["__dataclass_params__"].frozen = True
        for name in "__dataclass_fields__", "__dataclass_params__", "__match_args__":
            setattr(cls, name, vars(like)[name])
        for name in "__setattr__", "__delattr__":
            setattr(cls, name, _refuse_change)

    def __repr__(self) -> str:
        fields = (f"{name}={getattr(self, name)!r}" for name in self.__dataclass_fields__)
        return f"{type(self).__name__}({', '.join(fields)})"


def _refuse_change(_: Record, name: str, *_value: object) -> None:
    raise FrozenInstanceError(f"cannot change {name!r}")


@attrs.frozen(slots=False, repr=False)
class Checked(Record):
    """Raises every problem with its arguments at once. `source` says where it was read."""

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

    @classmethod
    def __attrs_init_subclass__(cls) -> None:
        super().__attrs_init_subclass__()
        _SETTINGS[cls] = {
            field.alias.rstrip("_"): Setting(
                field.alias.rstrip("_"), check, field.default, field.metadata
            )
            for field in attrs.fields(cls)
            if (check := field.metadata.get("check"))
        }

    @property
    def place(self) -> Place:
        """The source and then, unless that names it already, the thing itself."""
        ours = next(kind for kind in type(self).__mro__ if kind.__module__.startswith("diligent."))
        kind, name, source = ours.__name__.lower(), vars(self).get("name"), self.source
        if not isinstance(source, tuple):
            source = in_file(str(source)) if source else ()
        if not isinstance(name, str) or (source and source[-1].kind.startswith(kind)):
            return source
        return (*source, Step(kind, name))

    def _check_together(self, checks: Checks, refused: set[str]) -> None:
        """For what no single field shows. Those in `refused` hold no usable value."""
