import pytest

from diligent.planner import InputError, load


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
