"""The packed Python in real browsers, with an engine that runs whatever code it is sent."""

import json
import os
import re
from datetime import UTC, datetime
from pathlib import Path

import pytest
from diligent.app.packing.bytecode import precompiled
from pytest_httpserver import HTTPServer
from python_calamine import CalamineWorkbook
from selenium import webdriver

from diligent.app.packing import contents, embedded, runtime
from diligent.app.packing.pins import HIGHS, PYODIDE, WHEELS
from diligent.planner import InputError, best_score, load
from diligent.report.calendar_file import calendar_file
from diligent.report.page.templates import allowed
from diligent.text.code_pages import likely_code_page
from diligent.text.decoding import decode
from diligent.text.voice import Voice
from tests.app.other_browsers import firefox, webkit  # noqa: F401
from tests.kit.tools import tool
from tests.solver import programs
from tests.text.test_decoding import SAVED

EXAMPLES = Path(__file__).parents[2] / "examples"
TABLES = Path(__file__).parents[1] / "data" / "tables"
DATES = Path(__file__).parents[1] / "data" / "term" / "dates.toml"
ENGINE = b"""
def answer(request):
    exec(request, names := {})
    return str(names["result"])
"""
WORKS = "result = 6 * 7"
PROGRAMS = Path(programs.__file__).read_text(encoding="utf-8") + "import json\n"
WATCH_HIGHS = """
import js, pyodide.ffi
start, started = js.startHighs, []
js.startHighs = pyodide.ffi.create_proxy(lambda given: started.append(start(given)) or started[-1])
"""


@pytest.fixture(scope="module")
def packed():
    tool("node")
    files = contents.own_files() | {"diligent/app/engine.py": ENGINE}
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(runtime, "own_files", lambda: files)
        return embedded(lambda message: None, "in_browser.js")


@pytest.fixture(scope="module")
def chromium():
    options = webdriver.ChromeOptions()
    options.binary_location = tool("chromium")
    options.add_argument("--headless")
    options.add_argument("--disable-component-update")
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        options.add_argument("--no-sandbox")
    with webdriver.Chrome(options, webdriver.ChromeService(tool("chromedriver"))) as driver:
        yield driver


def page(made, before="", after=""):
    script = f"{made.script}; {before}; var connection = diligent.connect(); {after}"
    policy = f"default-src 'none'; {made.policy} {allowed(script)}"
    return (
        '<!doctype html><meta charset="utf-8">'
        f'<meta http-equiv="Content-Security-Policy" content="{policy}">'
        f"<body><script>{script}</script>{made.data}"
    )


def visit(driver, folder, html):
    (folder / "app.html").write_text(html, encoding="utf-8")
    driver.get((folder / "app.html").as_uri())


def ask(driver, code, then=""):
    """The answer, or the error's name and message."""
    driver.set_script_timeout(120)
    return driver.execute_async_script(
        "const [code, done] = arguments;"
        f"connection.ask(code).then(done, (error) => done([error.name, error.message])); {then}",
        code,
    )


@pytest.mark.parametrize("name", ["chromium", "firefox", "webkit"])
class TestEveryBrowser:
    @pytest.fixture
    def driver(self, name, request):
        return request.getfixturevalue(name)

    def test_python_gives_the_same_answers(self, driver, packed, tmp_path):
        visit(driver, tmp_path, page(packed))
        for path in EXAMPLES / "term.toml", EXAMPLES / "transcript.xls":
            assert ask(
                driver,
                "from diligent.planner import best_score, load\n"
                f"with open('{path.name}', 'wb') as file: file.write({path.read_bytes()})\n"
                f"result = best_score(load('{path.name}'), hours=100).score",
            ) == str(best_score(load(path), hours=100).score)
        for path in TABLES / "saved.xls", TABLES / "saved.xlsx", TABLES / "saved.ods":
            assert ask(
                driver,
                "import io, python_calamine\n"
                f"book = python_calamine.load_workbook(io.BytesIO({path.read_bytes()}))\n"
                "result = book.get_sheet_by_index(0).to_python()",
            ) == str(CalamineWorkbook.from_path(path).get_sheet_by_index(0).to_python())
        render = "jinja2.Template('{{ a }}', autoescape=True).render(tomlkit.parse('a = \"<高>\"'))"
        assert ask(driver, f"import attrs, jinja2, tomlkit; result = {render}") == "&lt;高&gt;"

    def test_it_goes_on_after_an_error_a_crash_and_a_restart(self, driver, packed, tmp_path):
        visit(driver, tmp_path, page(packed))
        assert "ZeroDivisionError" in ask(driver, "import sys; sys.kept = 'yes'; 1 / 0")[1]
        assert ask(driver, "import sys; result = sys.kept") == "yes"
        assert ask(driver, "import os; os.abort()")[0] == "Error"
        assert ask(driver, WORKS) == "42"
        restart = "setTimeout(connection.restart, 100)"
        assert ask(driver, "while True: pass", then=restart)[0] == "AbortError"
        assert ask(driver, WORKS) == "42"

    def test_highs_gives_the_same_answers(self, driver, packed, tmp_path):
        visit(driver, tmp_path, page(packed))
        found = json.loads(ask(driver, f"{PROGRAMS}result = json.dumps(outcomes())"))
        for there, here in zip(found, programs.outcomes(), strict=True):
            assert there == pytest.approx(here, rel=1e-12)

    def test_highs_can_be_ended_in_mid_solve(self, driver, packed, tmp_path):
        visit(driver, tmp_path, page(packed))
        easy = f"{PROGRAMS}result = solved(knapsack(0), 60).is_proved"
        assert ask(driver, easy) == "True"
        restart = "setTimeout(connection.restart, 1000)"
        assert ask(driver, f"{PROGRAMS}solved(hard(), 600)", then=restart)[0] == "AbortError"
        assert ask(driver, easy) == "True"

    def test_a_static_host_is_asked_only_for_the_page(self, driver, packed):
        with HTTPServer(threaded=True) as host:  # a browser holds spare connections open
            host.expect_request("/").respond_with_data(page(packed), content_type="text/html")
            driver.get(host.url_for("/"))
            assert ask(driver, WORKS) == "42"
        assert {request.path for request, _ in host.log} - {"/favicon.ico"} == {"/"}


def test_highs_does_not_grow_or_drift_over_many_solves(chromium, packed, tmp_path):
    visit(chromium, tmp_path, page(packed))
    code = f"""{PROGRAMS}{WATCH_HIGHS}
rounds, sizes = [], []
for _ in range(20):
    cut_short = solved(hard(), 0.05)
    rounds.append([cut_short.is_proved, outcomes()])
    sizes.append(started[0].memoryBytes)
result = json.dumps([len(started), rounds, sizes])
"""
    starts, rounds, sizes = json.loads(ask(chromium, code))
    assert (starts, rounds[0][0]) == (1, False)
    assert rounds == [rounds[0]] * 20
    assert sizes[-1] < 1.5 * sizes[0]  # how far a timed solve gets can vary


def test_highs_starts_afresh_after_an_error(chromium, packed, tmp_path):
    visit(chromium, tmp_path, page(packed))
    code = f"""{PROGRAMS}{WATCH_HIGHS}
program = Program()
program.at_most(1, {{7: 1}})
try:
    program.maximise({{}}, 60)
except pyodide.ffi.JsException:
    result = solved(knapsack(0), 60).is_proved, len(started)
"""
    assert ask(chromium, code) == "(True, 2)"


def test_a_request_given_up_during_the_start_never_runs(chromium, packed, tmp_path):
    hang = "connection.ask('while True: pass').catch(() => {}); connection.restart();"
    visit(chromium, tmp_path, page(packed, after=hang))
    assert ask(chromium, WORKS) == "42"


@pytest.mark.parametrize("feature", ["WebAssembly", "DecompressionStream"])
def test_an_old_browser_is_told_apart(chromium, packed, tmp_path, feature):
    visit(chromium, tmp_path, page(packed, before=f"delete window.{feature}"))
    assert [ask(chromium, WORKS)[0] for _ in range(2)] == ["NotSupportedError"] * 2


@pytest.mark.parametrize("lost", [1000, 9_000_000])
def test_a_file_that_is_cut_short_fails_every_request(chromium, packed, tmp_path, lost):
    visit(chromium, tmp_path, page(packed)[:-lost])
    assert [ask(chromium, WORKS)[0] for _ in range(2)] == ["Error"] * 2


def test_it_runs_from_bytecode(chromium, packed, tmp_path):
    visit(chromium, tmp_path, page(packed))
    assert ask(chromium, "import json; result = json.__file__").endswith(".pyc")


def test_a_browser_decodes_the_same(chromium, packed, tmp_path):
    visit(chromium, tmp_path, page(packed))
    texts = [text.encode(encoding) for text, encoding in SAVED]
    cut = [data[-size:] for data in texts for size in range(4, 40, 3)]  # these are close calls
    code = f"""
import warnings
from diligent.text.code_pages import likely_code_page
from diligent.text.decoding import decode
warnings.simplefilter("error")  # chardet warns if its files do not belong together
result = ascii([decode(data, likely_code_page) for data in {texts + cut}])
"""
    assert ask(chromium, code) == ascii([decode(data, likely_code_page) for data in texts + cut])


def test_a_missing_node_is_named_with_its_cure(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(InputError, match="needs node, which was not found; install Node"):
        precompiled({}, {})


def test_a_node_that_cannot_run_pyodide_is_named_with_the_cause():
    tool("node")
    with pytest.raises(InputError, match=r"could not compile the app \(too old\)"):
        precompiled({"a.py": b""}, {"pyodide.js": b"throw new TypeError('too old')"})


def test_it_leaves_room_for_the_page(packed):
    assert len(packed.script + packed.data + packed.licences) < 16_800_000


def test_every_package_has_its_licence(packed):
    for package in PYODIDE, HIGHS, *WHEELS:
        assert re.search(rf"\n{package}\n=+\n\n\S", packed.licences), package
    for words in "Mozilla Public License Version 2.0", "PYTHON SOFTWARE FOUNDATION", "- calamine ":
        assert words in packed.licences


def test_the_package_is_packed_with_its_data_but_not_its_commands():
    names = contents.own_files()
    assert "diligent/text/catalogue/build.toml" in names
    assert not [name for name in names if {"cli", "kit", "__pycache__"} & set(name.split("/"))]


def test_a_browser_writes_the_same_calendar_file(chromium, packed, tmp_path):
    """The one file packs no time zone but UTC, which must be enough."""
    now = datetime(2027, 1, 4, tzinfo=UTC)
    visit(chromium, tmp_path, page(packed))
    code = f"""
import datetime
from diligent.planner import best_score, load
from diligent.report.calendar_file import calendar_file
from diligent.text.voice import Voice
with open("dates.toml", "wb") as file: file.write({DATES.read_bytes()})
term = load("dates.toml", today="2027-01-04")
result = calendar_file(best_score(term), term, Voice("zh"), {now!r})
"""
    term = load(DATES, today="2027-01-04")
    assert ask(chromium, code) == str(calendar_file(best_score(term), term, Voice("zh"), now))
