"""Whole jobs in Chromium, on the local server and in the one file."""

import json
import re
from pathlib import Path
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

from tests.app.student import TERM, on_server_only
from tests.chromium import barriers, browser, is_too_wide  # noqa: F401

ROOT = Path(__file__).parents[2]
TRANSCRIPT = ROOT / "examples" / "transcript.xls"
TABLES = ROOT / "tests" / "data" / "tables"
UPDATE = ROOT / "tests" / "data" / "update"
TWO_CAPS = ROOT / "tests" / "data" / "formulas" / "two-caps.toml"
STORED = sorted((ROOT / "tests" / "data" / "stored").glob("*.json"))
HOSTILE = "</script><img src=x onerror=alert(1)>"
HOURS = "draft/hours"
KEPT_IN_ENGLISH = {
    *(
        "diligent",
        "english",
        "excel",
        "csv",
        "pdf",
        "safari",
        "iphone",
        "case",
        "impossible",
        "contest",
    ),
    *("mark", "name", "credits", "code", "points", "group", "share", "rest"),  # typed in a rule
}


def csv_file(text, name="t.csv"):
    return {"name": name, "mimeType": "text/csv", "buffer": text.encode()}


def test_from_a_transcript_to_a_saved_plan(arrive, planned):
    student = arrive()
    page = student.page
    student.opens(TRANSCRIPT)
    for kind in "通识选修课", "专业选修课":
        page.get_by_label(kind).uncheck()
        student.waits()
    finished = planned(TRANSCRIPT, "--only", "课程性质=必修课")
    assert f"{finished['score']:.2f}" in page.inner_text("#check-totals")
    student.accepts()
    student.types(HOURS, "90")
    student.sees(
        planned(TRANSCRIPT, "--only", "课程性质=必修课", "--unmarked", "open", "--hours", 90)
    )

    assert page.locator("#work .marks .guess").count() == 6
    assert page.locator(".tag").count() == 0
    page.get_by_label("Mark now").first.click()
    student.keys_in("55")
    student.presses("Add an estimate")
    student.keys_in("80\t30")
    student.presses("Add a contest")
    for text in "Cup", "\t\tgold", "\t40", "\t1/3":
        student.keys_in(text)
    student.presses("It helps a course")
    page.keyboard.press("ArrowDown")
    student.keys_in("\t75")
    student.waits()
    assert page.locator("#work .marks .guess").count() == 5
    saved = student.saves()
    found = planned(saved)
    assert found["contests"] == [
        {"name": "Cup", "prize": "gold", "hours": 40, "bonus": 1 / 3, "new": True, "chance": 1}
    ]
    student.sees(found)

    page.get_by_text("I want this score").click()
    student.types("draft/target", "87.5")
    student.sees(planned(saved, "--target", "87.5"))
    assert student.score() in student.saves("Save a page to share").read_text(encoding="utf-8")


def test_from_a_school_to_a_saved_plan(arrive, planned):
    student = arrive(viewport={"width": 360, "height": 740})
    page = student.page

    def is_usable():
        student.waits()
        return barriers(page) == [] and not is_too_wide(page)

    student.opens(TRANSCRIPT)
    student.presses("Next")
    page.get_by_label("Search the list").fill("江财")
    expect(page.locator("#schools li:visible")).to_have_count(1)
    student.presses("Jiangxi")
    student.presses("Next")
    expect(page.locator("#chosen input").first).to_be_focused()
    page.get_by_text("Source and reminders").click()
    assert is_usable()
    page.get_by_label("线性代数").check()
    student.presses("Next")
    student.is_at("term")
    student.goes_to("edit")
    student.types(HOURS, "90")
    flags = "--school jxufe-2025 --courses 主干课程:name=线性代数 --unmarked open --hours 90"
    without_prize = planned(TRANSCRIPT, *flags.split())
    assert planned(student.saves())["score"] == without_prize["score"]

    page.get_by_text("Pick a prize from the list").click()
    page.locator(".offers summary", has_text="Contests").click()
    student.presses("Class I silver")
    student.keys_in("0")
    student.types("draft/contest/0/share", "0.8")
    assert planned(student.saves())["score"] == pytest.approx(without_prize["score"] + 7 * 0.8)

    page.locator('[id="fold:school"] > summary').click()
    student.presses("See or change its rules")
    student.types("draft/rules/bonus_cap", "4")
    page.locator('[id="fold:draft/group/2"] > summary').click()
    student.field("set:draft/group/2/bonuses").click()
    student.types("draft/group/2/bonuses/1/1", "4.5")
    assert is_usable()
    found = planned(student.saves())
    assert found["bonus"] == pytest.approx(4.5 * 0.8)
    assert found["contests"][0]["prize"] == "Ⅰ类银奖"  # JSON keeps the school's own name
    found["contests"][0]["prize"] = found["contests"][0]["name"]
    student.goes_to("plan")
    student.sees(found)
    assert is_usable()

    student.goes_to("edit")
    page.locator('[id="fold:school"] > summary').click()
    student.presses("Go back to the school's rules")
    assert planned(student.saves())["bonus"] == pytest.approx(7 * 0.8)


@on_server_only
def test_a_school_that_is_picked_late_applies_at_once(arrive, planned):
    student = arrive()
    student.opens(TRANSCRIPT)
    student.accepts()
    student.types(HOURS, "90")
    student.page.locator('[id="fold:school"] > summary').click()
    student.field("draft/rules/school").select_option('"xmu-informatics-2025"')
    flags = "--school xmu-informatics-2025 --unmarked open --hours 90"
    student.sees(planned(TRANSCRIPT, *flags.split()))
    assert barriers(student.page) == []


def test_next_terms_marks_are_pasted_in(arrive):
    student = arrive(viewport={"width": 320, "height": 740})
    page = student.page
    student.opens_plan(UPDATE / "plan.toml")
    student.picks_from_menu("Update my marks")
    assert barriers(page) == []
    page.click("#paste summary")
    student.types("pasted", (UPDATE / "newer.csv").read_text(encoding="utf-8").replace(",", "\t"))
    student.presses("Read it")
    expect(page.locator("#check-changes")).to_contain_text("数据结构 (2025-2): finished with 91")
    assert barriers(page) == []
    assert not is_too_wide(page)
    student.presses("Make these changes")
    student.goes_to("plan")
    page.reload()
    page.wait_for_selector("#result .score")
    assert student.score() == "85.93"


@on_server_only
def test_letters_and_a_gpa_so_far(arrive):
    student = arrive()
    page = student.page
    student.starts_the_form()
    student.keys_in("Algebra\t10\tB+")
    expect(student.field("draft/course/0/mark")).to_have_accessible_description(re.compile("Scale"))
    page.get_by_text("School rules", exact=True).click()
    student.field("draft/rules/scale").select_option('"us-4"')
    page.get_by_text("Finished courses").click()
    student.presses("Add a GPA so far")
    student.keys_in("30\t3.7")
    assert student.score() == "3.6000"
    assert barriers(page) == []


def test_pasting_a_table_and_answering_its_questions(arrive):
    student = arrive()
    student.page.click("#paste summary")
    student.types(
        "pasted", "课程\t学分\t成绩\n数学\t3\t50\n数学\t3\t70\n体育\t1\t优秀\n英语\t一\t75\n"
    )
    student.presses("Read it")
    student.presses("3 things to settle")
    student.keys_in("90")
    student.page.get_by_label("Which attempt counts").select_option(label="The last")
    student.page.locator("[aria-invalid]").fill("1")
    student.accepts()
    assert student.score() == "75.00"


def test_a_real_workbook_and_a_contest_file(arrive, planned):
    student = arrive()
    student.opens(TABLES / "workbook.xlsx")
    student.accepts()
    student.types(HOURS, "70")
    student.sees(planned(TABLES / "workbook.xlsx", "--unmarked", "open", "--hours", 70))
    student.opens(ROOT / "examples" / "contest.in")
    expect(student.page.locator("#cases h2").first).to_have_text("Case #1: 73.00")


def test_everything_follows_the_slider(arrive, planned):
    student = arrive()
    student.opens_plan()
    student.presses("Pin this plan")
    student.page.focus("#slider")
    for _ in range(25):
        student.page.keyboard.press("ArrowLeft")
    student.sees(planned(TERM, "--hours", 135))
    assert student.field(HOURS).input_value() == "135"
    assert "For 135 hours." in student.page.inner_text("#advice")
    assert re.search(rf"Score\s+87.56\s+{student.score()} −", student.page.inner_text("#compare"))
    student.presses("Undo")
    assert student.score() == "87.56"


def test_a_bad_value_keeps_the_last_plan_and_the_caret(arrive):
    student = arrive()
    student.opens_plan()
    mark = student.field("draft/course/5/mark")
    typed = mark.input_value()
    mark.press("Home")
    student.keys_in("12", delay=150)
    student.waits()
    assert mark.input_value() == f"12{typed}"
    expect(mark).to_have_accessible_description("Write a mark from 0 to 100")
    assert student.page.inner_text("#result[inert] .score") == "87.56"
    student.page.keyboard.press("Control+z")
    expect(mark).to_have_value(typed)
    expect(student.page.locator("[inert], #plan .cure")).to_have_count(0)


def test_a_name_stays_text(arrive):
    student = arrive()
    student.starts_the_form()
    student.keys_in(f"{HOSTILE}\t2\t70")
    student.presses("Add a contest")
    student.keys_in(f"{HOSTILE}\t\t'\"\t0\t1")
    student.presses("It helps a course")
    student.presses("Pin this plan")
    student.page.reload()
    assert student.page.inner_text("#work .name") == HOSTILE
    assert student.page.inner_text("#work .prize") == f"{HOSTILE}: '\""
    table = f"Name,Credits,Mark,Type\n{HOSTILE},1,<b>,{HOSTILE}\nB,{HOSTILE},80,x\n"
    student.opens(csv_file(table, f"{HOSTILE}.csv"))
    expect(student.page.locator("#rows .text-field input").first).to_have_value(HOSTILE)
    assert student.page.locator("img").count() == 0


@on_server_only
def test_typing_is_never_rewritten(arrive):
    student = arrive()
    student.starts_the_form()
    input_method = student.page.context.new_cdp_session(student.page)
    for text in "gao", "gao\u2006d", "gao\u2006deng":  # as Apple's pinyin spaces its syllables
        ends = {"selectionStart": len(text), "selectionEnd": len(text)}
        input_method.send("Input.imeSetComposition", {"text": text, **ends})
        student.waits()
    input_method.send("Input.insertText", {"text": "高等"})
    student.waits()
    assert student.field("draft/course/0/name").input_value() == "高等"
    student.page.get_by_text("Notes and rows left out").click()
    student.types("draft/comment", "\nSecond line")
    assert student.field("draft/comment").input_value() == "\nSecond line"


@on_server_only
def test_a_row_that_is_switched_off_and_on_counts_as_before(arrive):
    student = arrive()
    student.opens(csv_file("Name,Credits,Mark\nA,1,50\nA,1,70\n"))
    student.page.get_by_label("Which attempt counts").select_option(label="The last")
    student.presses("Show all")
    for row, mean in (1, "50.00"), (1, "70.00"), (0, "60.00"), (0, "70.00"):
        student.page.get_by_label("Count A").nth(row).click()
        expect(student.page.locator("#check-totals dd").first).to_have_text(mean)


@on_server_only
def test_a_file_is_added_to_what_another_tab_has_made_meanwhile(arrive):
    first = arrive()
    first.opens_plan()
    first.picks_from_menu("Update my marks")
    first.opens(csv_file("Name,Credits,Mark\nAdded,1,50\n"))
    first.is_at("check")
    second = arrive()
    second.goes_to("edit")
    second.types(HOURS, "50")
    expect(first.notice("other_tab")).to_be_visible()
    first.accepts()
    assert first.field(HOURS).input_value() == "50"
    assert first.page.locator("#editor [value=Added]").count() == 1
    expect(first.notice("replaced")).to_be_hidden()


@on_server_only
def test_redo_outlasts_a_reload(arrive):
    student = arrive()
    student.opens_plan()
    student.types(HOURS, "50")
    score = student.score()
    for action in "Undo", "Redo":
        student.presses(action)
        student.presses(action)
        student.page.reload()
    assert student.score() == score


@on_server_only
def test_a_slow_start_is_waited_for_and_a_second_tap_adds_nothing(arrive):
    student, held = arrive(), []
    student.page.clock.install()
    student.page.route("**/ask?*", lambda route: held.append(route), times=1)
    student.page.reload()
    student.page.get_by_text("Try an example").dblclick()
    student.page.clock.run_for(30_000)
    held[0].continue_()
    assert student.score()
    assert student.page.locator("[data-notice]:visible").count() == 0


@on_server_only
def test_a_page_that_is_left_ends_its_python(arrive):
    student = arrive()
    student.opens_plan()
    with student.page.expect_response("**/restart?*") as ended:
        student.page.evaluate("dispatchEvent(new Event('pagehide'))")
    going_on = json.dumps({"do": "go on", "language": "en"})
    reply = student.page.request.post(ended.value.url.replace("restart", "ask"), data=going_on)
    assert reply.json() == {"lost": True}


@on_server_only
def test_the_keyboard_keeps_its_place(arrive):
    student = arrive()
    page = student.page
    student.opens_plan()
    page.focus(f'[id="{HOURS}"]')
    student.keys_in("\t\t\n\t")  # past last year's line
    expect(page.locator("#slider")).to_be_focused()
    student.presses("Pin this plan")
    student.presses("Unpin")
    expect(page.locator("#pin")).to_be_focused()
    student.saves()
    expect(page.locator("#menu summary")).to_be_focused()
    student.picks_from_menu("Forget my data")
    expect(student.notice("forget").get_by_text("Forget my data")).to_be_focused()


@on_server_only
def test_another_language_keeps_the_notices_and_the_pasted_text(arrive):
    student = arrive(script="localStorage['diligent.work'] = 'damaged'")
    student.page.click("#paste summary")
    student.types("pasted", "Name")
    student.presses("中文")
    expect(student.notice("not_restored")).to_be_visible()
    assert student.field("pasted").input_value() == "Name"


def test_bad_files_lose_no_work(arrive):
    student = arrive()
    student.opens_plan()
    cut = (TABLES / "saved.xlsx").read_bytes()[:2000]
    student.opens({"name": "cut.xlsx", "mimeType": "text/csv", "buffer": cut})
    expect(student.page.locator("#refusal")).to_contain_text("cut.xlsx: the workbook is damaged")
    student.opens({"name": "big.csv", "mimeType": "text/csv", "buffer": b" " * (17 << 20)})
    expect(student.notice("too_large")).to_be_visible()
    student.presses("Go on with my plan")
    assert student.score() == "87.56"


def test_a_crash_leaves_the_app_usable(arrive, planned):
    student = arrive()
    student.opens_plan()
    student.page.evaluate("document.querySelector('#pin').dataset.edit = 'what is not known'")
    student.page.evaluate("delete document.querySelector('#pin').dataset.do")
    student.presses("Pin this plan")
    expect(student.notice("crashed")).to_be_visible()
    student.types(HOURS, "50")
    student.sees(planned(TERM, "--hours", 50))
    expect(student.notice("crashed")).to_be_hidden()


# Holds back the answer to the next solve, until it is let go or Python is restarted.
HOLD_BACK = """
let holding = false;
const held = (letGo) => {
  [holding, window.letGo] = [false, letGo];
  document.body.classList.add("held");
};
const [post, fetched] = [Worker.prototype.postMessage, fetch];
Worker.prototype.postMessage = function (text) {
  if (holding && text.includes?.('"go on"')) held(() => post.call(this, text));
  else post.apply(this, arguments);
};
window.fetch = (url, options) => !(holding && options.body?.includes('"go on"'))
  ? fetched(url, options)
  : new Promise((resolve, reject) => {
      held(() => resolve(fetched(url, options)));
      options.signal.onabort = reject;
    });
window.holdBack = () => {
  holding = true;
  window.scores = [];
  const note = () => scores.push(document.querySelector("#result .score").textContent);
  const changes = { subtree: true, characterData: true };
  new MutationObserver(note).observe(document.getElementById("result"), changes);
};"""


@pytest.mark.parametrize("then", ["letGo()", "0"], ids=["late", "never"])
def test_a_long_solve_gives_way_and_its_answer_is_not_shown(arrive, planned, then):
    student = arrive(script=HOLD_BACK)
    student.opens_plan()
    student.page.evaluate("holdBack()")
    student.field(HOURS).fill("20")
    student.page.wait_for_selector(".held #busy progress")
    student.field(HOURS).fill("50")
    student.page.evaluate(then)
    student.sees(planned(TERM, "--hours", 50))
    assert set(student.page.evaluate("scores")) == {student.score()}


def test_work_is_kept_shared_between_tabs_and_forgotten(arrive):
    first = arrive()
    first.opens_plan()
    first.types(HOURS, "50")
    score, second = first.score(), arrive()
    expect(second.page.locator("#result .score")).to_have_text(score)
    second.types(HOURS, "160")
    expect(first.notice("other_tab")).to_be_visible()
    assert first.score() == "87.56"
    first.presses("Undo")
    assert first.score() == score

    first.goes_to("start")
    first.presses("Try an example")
    first.page.reload()
    first.presses("Undo")
    assert first.score() == score

    first.picks_from_menu("Forget my data")
    first.notice("forget").get_by_text("Forget my data").click()
    expect(second.page.locator("#start")).to_be_visible()
    assert first.page.evaluate("localStorage.length") == 0


@on_server_only
def test_storage_that_is_full_or_refused_is_said(arrive):
    for script in [
        "Storage.prototype.setItem = () => { throw new DOMException('', 'QuotaExceededError') }",
        "Object.defineProperty(window, 'localStorage', { get() { throw new Error() } })",
    ]:
        student = arrive(script=script, locale="en")
        student.opens_plan()
        expect(student.notice("not_stored")).to_be_visible()


@on_server_only
@pytest.mark.parametrize(
    "text", ['{"version": 99}', '{"version": 1, "sta', '{"version": 2, "states": [{"draft": 3}]}']
)
def test_stored_work_that_cannot_be_read_is_left_alone(arrive, text):
    student = arrive(script=f"localStorage['diligent.work'] ??= {json.dumps(text)}")
    expect(student.notice("not_restored")).to_be_visible()
    student.opens_plan()
    assert student.page.evaluate("localStorage['diligent.work']") == text
    with student.page.expect_download() as download:
        student.presses("Download it")
    assert download.value.path().read_text() == text


@on_server_only
@pytest.mark.parametrize("path", STORED, ids=lambda path: path.name)
def test_what_a_release_stored_opens_whole(arrive, planned, path):
    text = json.dumps(path.read_text(encoding="utf-8"))
    student = arrive(script=f"localStorage['diligent.work'] ??= {text}")
    last = json.loads(path.read_text(encoding="utf-8"))["states"][-1]
    student.goes_to("plan")
    student.page.wait_for_selector("#compare table" if last["pinned"] else "#pin")
    asked = ["--target", last["target"]] if last.get("ask") == "target" else []
    assert planned(student.saves()) == planned(path.with_suffix(".toml"), *asked)
    student.goes_to("edit")
    student.field("add:draft/rules/reminders").dispatch_event("click")
    student.waits()
    student.keys_in("Ask the office.")
    expect(student.page.locator("#results")).to_contain_text("Ask the office.")
    student.page.reload()
    expect(student.page.locator("#results")).to_contain_text("Ask the office.")


@on_server_only
def test_work_outlives_the_server_and_its_files_open_once(arrive, serving):
    with serving(TERM) as at:
        student = arrive(at)
        student.types(HOURS, "50")
        score = student.score()
        student.page.reload()
        assert student.score() == score
    student.types(HOURS, "50.0")
    expect(student.notice("no_server")).to_be_visible()
    with serving(port=urlsplit(at).port) as again:
        assert arrive(again).score() == score


@on_server_only
@pytest.mark.parametrize(
    ("locale", "width", "scheme"),
    [("en", 320, "light"), ("zh-CN", 320, "dark"), ("en", 1280, "dark"), ("zh-CN", 1280, "light")],
)
def test_every_screen_fits_and_is_accessible(arrive, locale, width, scheme):
    student = arrive(locale=locale, viewport={"width": width, "height": 800}, color_scheme=scheme)
    page = student.page

    def check(selector):
        page.wait_for_selector(selector)
        student.waits()
        page.evaluate(
            "for (const fold of document.querySelectorAll('main details')) fold.open = true"
        )
        assert barriers(page) == []
        assert not is_too_wide(page)
        if locale != "en":
            words = set(re.findall(r"[a-z]{3,}", page.inner_text("body").lower()))
            assert words <= KEPT_IN_ENGLISH

    check("#start")
    table = "课程,学分,成绩,课程性质\n甲,1,50,必修\n甲,1,70,必修\n乙,x,优秀,任选\n丙,1,合格,必修"
    student.opens(csv_file(table, "表.csv"))
    check("#rows")
    student.taps_on(page.locator('[id="set:checking/all"]'))
    check("#check-scale")
    student.opens(ROOT / "examples" / "contest.in")
    check("#cases h1")
    student.opens_plan(ROOT / "examples" / "baoyan.toml")
    for address in "me", "school", "term", "time", "goal", "contests", "review":
        student.goes_to(address)
        check("#me h1" if address == "me" else "#guide h1")
    student.goes_to("backup")
    check("#backup h1")
    student.goes_to("plan")
    page.click("#pin")
    student.types(HOURS, "290")
    check("#compare table")
    student.goes_to("edit")
    student.types("draft/course/4/mark", "x")
    check("#editor .cure")


def test_a_term_that_needs_highs(arrive, planned):
    found = planned(TWO_CAPS)
    assert found["proof"] == "numeric"
    student = arrive()
    student.opens_plan(TWO_CAPS)
    student.sees(found)
    student.types(HOURS, "20")
    student.sees(planned(TWO_CAPS, "--hours", 20))


@pytest.mark.parametrize("address", ["file"], indirect=True)
def test_only_a_term_that_needs_highs_misses_it(arrive, planned, one_file, tmp_path):
    without = tmp_path / "without.html"
    html = re.sub('(id="packed-highs">)[^<]+', r"\1", one_file.read_text(encoding="utf-8"))
    without.write_text(html, encoding="utf-8")
    student = arrive(without.as_uri())
    student.opens_plan()
    student.sees(planned(TERM))
    expect(student.notice("file_incomplete")).to_be_hidden()
    student.opens(TWO_CAPS)
    expect(student.notice("file_incomplete")).to_be_visible()


@pytest.mark.parametrize("address", ["file"], indirect=True)
def test_the_one_file_is_small_enough_and_has_its_licences(arrive, one_file):
    assert one_file.stat().st_size <= 15_000_000
    assert "Mozilla Public License" in arrive().saves("Licences").read_text(encoding="utf-8")


@on_server_only
def test_a_grade_and_a_minor_are_left_out_with_a_tick(arrive, tmp_path):
    table = tmp_path / "t.csv"
    table.write_text("课程,学分,成绩,辅修标记\nA,2,80,0\nB,3,认定,0\nC,2,60,1\n", encoding="utf-8")
    student = arrive(locale="zh-CN")
    student.opens(table)
    student.page.get_by_label("成绩为“认定”的课程不计入").check()
    totals = student.page.locator("#check-totals")
    expect(totals).to_contain_text("70.00")
    expect(totals).to_contain_text("像是辅修")
    student.page.get_by_label("1 · 1").uncheck()
    expect(totals).not_to_contain_text("像是辅修")
    student.accepts()
    student.page.wait_for_selector("#result .score", state="attached")
    assert student.score() == "80.00"
