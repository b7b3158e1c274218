import sys
from dataclasses import dataclass

import pytest

from diligent.cli import main
from diligent.planner import InputError, load


@dataclass
class Outcome:
    code: int
    out: str
    err: str


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Keeps tests that share a costly fixture in one process: a module's, or the one file's."""
    for item in items:
        address = item.callspec.params.get("address") if hasattr(item, "callspec") else None
        needs_the_file = address == "file" or "one_file" in getattr(item, "fixturenames", ())
        item.add_marker(pytest.mark.xdist_group("one_file" if needs_the_file else item.path.stem))


@pytest.fixture(autouse=True)
def english_locale(monkeypatch):
    monkeypatch.delenv("LANGUAGE", raising=False)
    monkeypatch.setenv("LC_ALL", "C.UTF-8")


@pytest.fixture
def diligent(monkeypatch, capsys):
    """Runs the command in this process."""

    def run(*words):
        monkeypatch.setattr(sys, "argv", ["diligent", *map(str, words)])
        try:
            code = main()
        except SystemExit as stop:
            code = stop.code
        return Outcome(code, *capsys.readouterr())

    return run


@pytest.fixture
def read(tmp_path, monkeypatch):
    """Loads files given as text or bytes. One that starts with [ is a plan file."""
    monkeypatch.chdir(tmp_path)

    def run(*contents, extension="csv", **settings):
        names = []
        for number, content in enumerate(contents, 1):
            data = content.encode() if isinstance(content, str) else content
            names.append(f"{number}.{'toml' if data.startswith(b'[') else extension}")
            (tmp_path / names[-1]).write_bytes(data)
        return load(*names, **settings)

    return run


@pytest.fixture
def marks(read):
    """The (name, credits, mark) of each course that counts."""

    def run(*contents, **settings):
        return [(c.name, c.credits, c.mark) for c in read(*contents, **settings).courses]

    return run


@pytest.fixture
def refusal(read):
    def run(*contents, **settings):
        with pytest.raises(InputError) as caught:
            read(*contents, **settings)
        return str(caught.value)

    return run
