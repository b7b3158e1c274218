"""The packed Python in real browsers, with an engine that runs whatever code it is sent."""

import gzip
import json
import re
from datetime import UTC, datetime
from pathlib import Path

import pytest
from pytest_httpserver import HTTPServer
from python_calamine import CalamineWorkbook

from diligent.app.packing import contents
from diligent.app.packing.bundling import bundled
from diligent.app.packing.one_file import embedded
from diligent.app.packing.pieces import POLICY, joined
from diligent.app.packing.pins import HIGHS, PYODIDE, WHEELS
from diligent.app.packing.under_node import precompiled
from diligent.planner import InputError, best_score, load
from diligent.report.calendar_file import calendar_file
from diligent.report.page.templates import allowed
from diligent.text.code_pages import likely_code_page
from diligent.text.decoding import decode
from diligent.text.voice import Voice
from tests.app.other_browsers import chromium, firefox, webkit  # noqa: F401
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
import highs_wasm, js, pyodide.ffi
start, started = js.startHighs, []
js.startHighs = pyodide.ffi.create_proxy(lambda given: started.append(start(given)) or started[-1])
"""


@pytest.fixture(scope="module")
def page(packed):
    """Makes a page with the pieces, whose `connection` leads to the engine above."""
    first = gzip.decompress(packed.pieces["first"]) + joined({"diligent/app/engine.py": ENGINE})
    data = embedded(packed.pieces | {"first": gzip.compress(first, 1)})
    modules = {"connecting": "in_browser.js", "unpacking": "embedded_pieces.js"}
    code = "".join(
        f"{bundled(m, packed.esbuild)}; const {n} = diligent;" for n, m in modules.items()
    )

    def made(before="", after=""):
        connect = "var connection = connecting.connect(unpacking.embeddedPiece)"
        script = f"{code}; {before}; {connect}; {after}"
        policy = f"default-src 'none'; worker-src blob:; script-src {POLICY} {allowed(script)}"
        return (
            '<!doctype html><meta charset="utf-8">'
            f'<meta http-equiv="Content-Security-Policy" content="{policy}">'
            f"<body><script>{script}</script>{data}"
        )

    return made


def visit(driver, folder, html):
    (folder / "app.html").write_text(html, encoding="utf-8")
    driver.get((folder / "app.html").as_uri())


def ask(driver, code, then=""):
    """The answer, or the error's name and message."""
    driver.set_script_timeout(120)
    return driver.execute_async_script(
        "const [code, done] = arguments;"
        "const failed = (error) => done([error.notice ?? error.name, error.message]);"
        f"connection.ask(code).then(done, failed); {then}",
        code,
    )


@pytest.mark.parametrize("name", ["chromium", "firefox", "webkit"])
class TestEveryBrowser:
    @pytest.fixture
    def driver(self, name, request):
        return request.getfixturevalue(name)

    def test_python_gives_the_same_answers(self, driver, page, tmp_path):
        visit(driver, tmp_path, page())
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

    def test_it_goes_on_after_an_error_a_crash_and_a_restart(self, driver, page, tmp_path):
        visit(driver, tmp_path, page())
        assert "ZeroDivisionError" in ask(driver, "import sys; sys.kept = 'yes'; 1 / 0")[1]
        assert ask(driver, "import sys; result = sys.kept") == "yes"
        assert ask(driver, "import os; os.abort()")[0] == "Error"
        assert ask(driver, WORKS) == "42"
        restart = "setTimeout(connection.restart, 100)"
        assert ask(driver, "while True: pass", then=restart)[0] == "AbortError"
        assert ask(driver, WORKS) == "42"

    def test_highs_gives_the_same_answers(self, driver, page, tmp_path):
        visit(driver, tmp_path, page())
        found = json.loads(ask(driver, f"{PROGRAMS}result = json.dumps(outcomes())"))
        for there, here in zip(found, programs.outcomes(), strict=True):
            assert there == pytest.approx(here, rel=1e-12)

    def test_highs_can_be_ended_in_mid_solve(self, driver, page, tmp_path):
        visit(driver, tmp_path, page())
        easy = f"{PROGRAMS}result = solved(knapsack(0), 60).is_proved"
        assert ask(driver, easy) == "True"
        restart = "setTimeout(connection.restart, 1000)"
        assert ask(driver, f"{PROGRAMS}solved(hard(), 600)", then=restart)[0] == "AbortError"
        assert ask(driver, easy) == "True"

    def test_a_static_host_is_asked_only_for_the_page(self, driver, page):
        with HTTPServer(threaded=True) as host:  # a browser holds spare connections open
            host.expect_request("/").respond_with_data(page(), content_type="text/html")
            driver.get(host.url_for("/"))
            assert ask(driver, WORKS) == "42"
        assert {request.path for request, _ in host.log} - {"/favicon.ico"} == {"/"}


def test_highs_does_not_grow_or_drift_over_many_solves(chromium, page, tmp_path):
    visit(chromium, tmp_path, page())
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


def test_highs_starts_afresh_after_an_error(chromium, page, tmp_path):
    visit(chromium, tmp_path, page())
    code = f"""{PROGRAMS}{WATCH_HIGHS}
program = Program()
program.at_most(1, {{7: 1}})
try:
    program.maximise({{}}, 60)
except pyodide.ffi.JsException:
    result = solved(knapsack(0), 60).is_proved, len(started)
"""
    assert ask(chromium, code) == "(True, 2)"


def test_a_request_given_up_during_the_start_never_runs(chromium, page, tmp_path):
    hang = "connection.ask('while True: pass').catch(() => {}); connection.restart();"
    visit(chromium, tmp_path, page(after=hang))
    assert ask(chromium, WORKS) == "42"


@pytest.mark.parametrize("feature", ["WebAssembly", "DecompressionStream"])
def test_an_old_browser_is_told_apart(chromium, page, tmp_path, feature):
    visit(chromium, tmp_path, page(before=f"delete window.{feature}"))
    assert [ask(chromium, WORKS)[0] for _ in range(2)] == ["old_browser"] * 2


@pytest.mark.parametrize("kept", [1_000_000, 6_000_000])
def test_a_file_that_is_cut_short_fails_every_request(chromium, page, tmp_path, kept):
    visit(chromium, tmp_path, page()[:kept])
    assert [ask(chromium, WORKS)[0] for _ in range(2)] == ["file_incomplete"] * 2


def test_it_runs_from_bytecode(chromium, page, tmp_path):
    visit(chromium, tmp_path, page())
    assert ask(chromium, "import json; result = json.__file__").endswith(".pyc")


def test_a_browser_decodes_the_same(chromium, page, tmp_path):
    visit(chromium, tmp_path, page())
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


def test_every_package_has_its_licence(packed):
    licences = gzip.decompress(packed.pieces["licences"]).decode()
    for package in PYODIDE, HIGHS, *WHEELS:
        assert re.search(rf"\n{package}\n=+\n\n\S", licences), package
    for words in "Mozilla Public License Version 2.0", "PYTHON SOFTWARE FOUNDATION", "- calamine ":
        assert words in licences
    assert "The PDFium Authors" in licences
    assert "FreeType" in licences


def test_an_ipad_that_calls_itself_a_mac_is_kept_off_wasm_gc(chromium, page, packed, tmp_path):
    """Elsewhere, Pyodide compiles two small modules that need it."""
    spy = b"""
    Object.defineProperty(navigator, "platform", { value: "MacIntel" });
    self.compiled = 0;
    for (const name of ["compile", "Module"]) {
      const count = (way) => (...given) => (self.compiled++, Reflect[way](...given));
      const traps = { apply: count("apply"), construct: count("construct") };
      WebAssembly[name] = new Proxy(WebAssembly[name], traps);
    }"""
    spied = embedded({"worker": gzip.compress(spy + gzip.decompress(packed.pieces["worker"]), 1)})
    counts = []
    for points in 0, 5:
        html = page(f"Object.defineProperty(navigator, 'maxTouchPoints', {{ value: {points} }})")
        visit(chromium, tmp_path, html.replace("<body>", f"<body>{spied}"))
        counts.append(int(ask(chromium, "import js; result = js.compiled")))
    assert counts[0] - counts[1] == 2


def test_an_import_that_waits_for_a_piece_is_whole(chromium, page, tmp_path):
    visit(chromium, tmp_path, page())
    code = "import email.policy, icalendar, zoneinfo; result = email.policy, icalendar.prop.vText"
    assert "vText" in ask(chromium, code)


def test_the_package_is_packed_with_its_data_but_not_its_commands():
    names = contents.own_files()
    assert "diligent/text/catalogue/build.toml" in names
    assert not [name for name in names if {"cli", "kit", "__pycache__"} & set(name.split("/"))]


def test_a_browser_writes_the_same_calendar_file(chromium, page, tmp_path):
    """The one file packs no time zone but UTC, which must be enough."""
    now = datetime(2027, 1, 4, tzinfo=UTC)
    visit(chromium, tmp_path, page())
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
