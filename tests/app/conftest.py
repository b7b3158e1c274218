import gzip
import json
import re
import subprocess
import sys
from base64 import b64encode
from contextlib import contextmanager
from html import unescape
from pathlib import Path

import pytest

from diligent.app.engine import answer
from diligent.app.packing.one_file import one_file as as_one_file
from diligent.app.packing.pieces import joined, pack
from diligent.app.packing.site import site as as_site
from tests.app.host import Host
from tests.app.student import PATIENCE, Student
from tests.chromium import watched
from tests.kit.tools import tool

COMMAND = [sys.executable, "-m", "diligent", "app"]


@pytest.fixture(scope="session")
def serving():
    """Runs `diligent app`, and gives the address that it prints."""

    @contextmanager
    def run(*words, port=0):
        command = [*COMMAND, "--no-browser", "--port", str(port), *map(str, words)]
        with subprocess.Popen(command, stdout=subprocess.PIPE, encoding="utf-8") as server:
            try:
                server.stdout.readline()
                yield server.stdout.readline().strip()
            finally:
                server.terminate()

    return run


@pytest.fixture(scope="session")
def packed():
    tool("node")
    return pack(lambda step: None)


@pytest.fixture(scope="session")
def one_file(packed, tmp_path_factory):
    path = tmp_path_factory.mktemp("app") / "diligent.html"
    path.write_text(as_one_file(packed, ""), encoding="utf-8")
    return path


@pytest.fixture(scope="session")
def site(packed):
    return as_site(packed, "")


@pytest.fixture(scope="session")
def older_site(packed):
    """Every piece of Python has another name there."""

    def changed(name, data):
        more = b"" if name in ("wasm", "worker", "licences") else joined({"older": b""})
        return gzip.compress(gzip.decompress(data) + more, 1) if more else data

    return as_site(packed._replace(pieces={n: changed(n, d) for n, d in packed.pieces.items()}), "")


@pytest.fixture
def host(site):
    with Host(site) as running:
        yield running


def words_in(html):
    return " ".join(unescape(re.sub("<[^>]*>", " ", html)).split())


class Tab:
    """Talks to the engine as the page's scripts do."""

    def __init__(self, language="en"):
        self.language, self.today = language, "2026-12-28"
        self.rules = ""
        self.state = dict.fromkeys(["draft", "pinned", "checking", "cases"])

    def do(self, action, **more):
        request = {
            "do": action,
            "language": self.language,
            "today": self.today,
            "state": self.state,
            "rules": self.rules,
        }
        reply = json.loads(answer(json.dumps(request | {"now": 1_800_000_000} | more)))
        self.state |= reply.get("state", {})
        return reply

    def open(self, *files, added=False):
        """Each file is a path, or a name and its text. With `added` None, the app decides."""
        named = [
            (f.name, f.read_bytes()) if isinstance(f, Path) else (f[0], f[1].encode())
            for f in files
        ]
        sent = [{"name": name, "data": b64encode(data).decode()} for name, data in named]
        return self.do("open", files=sent, added=added)

    def shows(self, address):
        """All the parts of a screen, and what may be `kept` of it."""
        reply, parts = self.do("show", address=address), {}
        while reply:
            parts |= reply.get("parts", {}) | {key: reply[key] for key in reply.keys() & {"kept"}}
            reply = self.do("go on")
        return parts

    def parts(self):
        """The screen of a file that is open, or else Today and the full form with its plan."""
        if self.state["checking"] or self.state["cases"]:
            return self.shows("check" if self.state["checking"] else "cases")
        return self.shows("today") | self.shows("edit")

    def reads(self, address, part="guide"):
        return words_in(self.shows(address)[part])

    def edits(self, name, values=None, again=False, **more):
        """Return what is wrong with each value, if anything is."""
        reply = self.do("edit", edit=name, values=(values or {}) | more, again=again)
        self.state["draft"] = reply.get("draft", self.state["draft"])
        return reply.get("cures")

    def restores(self, text):
        work = self.do("restore", text=text)["work"]
        self.state |= work["states"][-1] if work else {}
        return work

    def saved(self):
        return self.do("save")["download"]["text"]


@pytest.fixture
def tab():
    return Tab()


@pytest.fixture(scope="module", params=["server", "file"])
def address(request, serving):
    if request.param == "file":
        yield request.getfixturevalue("one_file").as_uri()
    else:
        with serving() as found:
            yield found


@pytest.fixture
def arrive(browser, address):
    """Opens a tab. Any error, dialog or request to elsewhere fails the test."""
    contexts, events = [], []

    def tab(at=address, script="", time=None, **options):
        if options or not contexts:
            contexts.append(browser.new_context(offline=at.startswith("file"), **options))
            contexts[-1].set_default_timeout(PATIENCE)
        page = watched(contexts[-1].new_page(), events, at.partition("?")[0].partition("#")[0])
        page.add_init_script(script)
        if time:
            page.clock.set_fixed_time(time)
        page.goto(at)
        return Student(page)

    yield tab
    for context in contexts:
        context.close()
    assert not events


@pytest.fixture
def planned(diligent):
    return lambda *words: json.loads(diligent("plan", *words, "--json").out)
