"""The site in Chromium, from a host on loopback: its size, its faults, and what phones do."""

import gzip
import json
import re
from datetime import UTC, datetime

import pytest
from playwright.sync_api import expect

from diligent.app.packing.site import site as as_site
from diligent.app.shared_rules import rules_named
from tests.app.student import PATIENCE, TERM
from tests.app.test_daily_jobs import EAST, PHONE, PLAN, blocks
from tests.app.test_guided_jobs import TRANSCRIPT, answer_the_rest, choose_file, is_usable
from tests.chromium import browser  # noqa: F401

MONDAY = {"time": "2027-01-04T09:00+08:00", **PHONE, **EAST}
WORK = "diligent/class/plan/.work"
NO_WORKER = "delete Navigator.prototype.serviceWorker;"
NO_CACHE = NO_WORKER + "delete window.caches;"  # as in a chat app on iOS
IPHONE = "Mozilla/5.0 (iPhone; CPU iPhone OS 18_3 like Mac OS X) AppleWebKit/605.1.15"


@pytest.fixture
def address(host):
    return host.address


def with_work(arrive, script=NO_CACHE):
    student = arrive(script=script, **MONDAY)
    student.opens_plan(PLAN, "today")
    return student


def test_a_first_visit_fetches_little_and_starts_with_the_school(arrive, host, packed):
    host.files, host.rate = as_site(packed, rules_named("xidian-2021")), 2e6
    assert len(host.files["index.html"]) < 100_000
    student = arrive(script=NO_CACHE, time="2026-11-02T09:00+08:00", **PHONE, **EAST)
    expect(student.page.locator("#downloaded")).to_have_text(re.compile(r"[1-5]\.\d / 5\.\d MB"))
    choose_file(student, TRANSCRIPT)
    student.presses("Next")
    expect(student.page.locator("#chosen h2")).to_contain_text("Xidian")
    answer_the_rest(student)
    assert host.sent <= 6_500_000, host.asked


def test_it_can_be_installed(arrive):
    page = arrive().page
    found = page.context.new_cdp_session(page).send("Page.getAppManifest")
    assert found["errors"] == []
    assert found["manifest"]["startUrl"] == found["manifest"]["scope"] == page.url.split("#")[0]
    assert {icon["sizes"] for icon in found["manifest"]["icons"]} == {"192x192", "512x512"}


def test_today_is_painted_without_python_but_never_an_earlier_day(arrive, host):
    student = with_work(arrive)
    page, monday = student.page, blocks(student)
    page.route("**/pieces/*", lambda route: route.abort())
    shown = []
    for day in 4, 5, 6:
        page.clock.set_fixed_time(datetime(2027, 1, day, 1, tzinfo=UTC))
        page.goto("about:blank")
        page.goto(host.address)
        expect(student.notice("cut_off")).to_be_visible()
        days = [each.get_attribute("datetime") for each in page.locator("#today time").all()]
        shown.append((days, page.inner_text("#today")))
    page.unroute("**/pieces/*")
    page.clock.set_fixed_time(datetime(2027, 1, 5, 1, tzinfo=UTC))
    student.presses("Try again")
    assert all(name in shown[0][1] for name in monday)
    assert shown[1:] == [(["2027-01-05"], page.inner_text("#today")), ([], "")]


def test_a_tick_made_before_python_starts_outlasts_the_visit(arrive):
    student = with_work(arrive)
    page = student.page
    page.route("**/pieces/wasm*", lambda route: route.abort())
    page.reload()
    expect(student.notice("cut_off")).to_be_visible()
    page.locator(".preview .ticks input").first.click()
    assert page.locator(".ticked").count() == 0
    page.clock.set_fixed_time("2027-01-07T09:00+08:00")
    expect(page.locator("#today")).to_be_empty()
    page.unroute("**/pieces/wasm*")
    page.clock.set_fixed_time(MONDAY["time"])
    page.reload()
    expect(page.locator(".ticked")).to_have_count(1)


@pytest.mark.parametrize(
    ("fault", "notice", "way_on"),
    [
        ("cut", "cut_off", "Try again"),
        ("missing", "bad_piece", "Load it again"),
        ("damaged", "bad_piece", "Load it again"),
    ],
)
def test_a_bad_download_is_said_and_loses_nothing(arrive, host, tab, fault, notice, way_on):
    tab.open(("plan.toml", PLAN["buffer"].decode()))
    work = json.dumps({"version": 2, "states": [{"draft": tab.state["draft"]}]})
    host.faults["pieces/first"] = fault
    student = arrive(script=f"localStorage[{WORK!r}] ??= {json.dumps(work)}", **MONDAY)
    expect(student.notice(notice)).to_be_visible()
    assert student.page.evaluate("(key) => localStorage[key]", WORK) == work
    student.waits()
    host.asked.clear()
    student.page.wait_for_timeout(1500)
    assert not [name for name in host.asked if "first" in name]  # it waits to be asked
    host.faults.clear()
    student.notice(notice).get_by_role("button", name=way_on).click()
    expect(student.page.locator("#today .ticks")).to_be_visible()


def test_a_file_whose_reader_was_cut_off_opens_on_the_next_try(arrive, host):
    host.faults["pieces/tables"] = "cut"
    student = arrive(script=NO_CACHE)
    student.waits()
    student.opens(TRANSCRIPT)
    expect(student.notice("cut_off")).to_be_visible()
    student.waits()
    host.faults.clear()
    student.presses("Try again")
    student.is_at("check")


def test_an_update_in_the_middle_of_a_first_visit(arrive, host, site, older_site):
    host.files = older_site
    student = with_work(arrive)
    host.files = site
    student.picks_from_menu("Save a plan file")
    with student.page.expect_navigation():
        student.notice("bad_piece").get_by_role("button").first.click()
    student.is_at("today")
    assert "[[course]]" in student.saves().read_text(encoding="utf-8")


def test_a_version_that_is_not_whole_is_not_taken_and_a_damaged_cache_is_mended(
    arrive, host, site, older_site
):
    host.files = older_site
    student = with_work(arrive, "")
    page = student.page
    page.wait_for_selector(".works-offline")
    host.files, host.faults["pieces/pdf"] = site, "damaged"
    state = page.evaluate("""async () => {
      const { installing } = await (await navigator.serviceWorker.ready).update();
      await new Promise((done) => { installing.onstatechange = done; });
      const cache = await caches.open("diligent /class/plan/");
      for (const key of await cache.keys())
        if (/wasm|snapshot/.test(key.url)) await cache.put(key, new Response("damaged"));
      return installing.state;
    }""")
    assert state == "redundant"
    page.reload()
    expect(page.locator("#today:not(.preview) .ticks")).to_be_visible()
    expect(student.notice("new_version")).to_be_hidden()


def test_a_second_tab_takes_the_new_version_with_no_connection(arrive, host, site, older_site):
    host.files = older_site
    first = with_work(arrive, "")
    first.page.wait_for_selector(".works-offline")
    host.files = site
    first.page.reload()
    tabs = first, arrive()
    for student in tabs:
        expect(student.notice("new_version")).to_be_visible()
    host.is_down = True
    for student in tabs:
        with student.page.expect_navigation():
            student.notice("new_version").get_by_role("button").first.click()
        expect(student.page.locator("#today:not(.preview) .ticks")).to_be_visible()


def test_a_snapshot_holds_no_work_and_is_dropped_if_it_does_not_start(arrive):
    page = with_work(arrive, NO_WORKER).page
    found = """const cache = await caches.open("diligent /class/plan/");
    const key = (await cache.keys()).find(({ url }) => url.includes("snapshot"));"""
    has_one = f"async () => {{ {found} return Boolean(key) }}"
    assert any(page.wait_for_timeout(100) or page.evaluate(has_one) for _ in range(PATIENCE // 100))
    spoil = f"""async (bytes) => {{ {found}
      const [old, unpacker] = [await cache.match(key), new DecompressionStream("gzip")];
      const memory = await new Response(old.body.pipeThrough(unpacker)).text();
      await cache.put(key, new Response(new Uint8Array(bytes), {{ headers: old.headers }}));
      return ["2027-01-08", "2027-03-29"].map((day) => memory.includes(day));
    }}"""
    # It has the exam of the rehearsal, and not the student's.
    assert page.evaluate(spoil, list(gzip.compress(bytes(1024)))) == [False, True]
    page.reload()
    expect(page.locator("#today:not(.preview) .ticks")).to_be_visible()
    assert not page.evaluate(has_one)


def test_with_full_storage_it_runs_and_gives_a_backup(arrive, host):
    full = "() => { throw new DOMException('', 'QuotaExceededError') }"
    script = f"Storage.prototype.setItem = {full}; Cache.prototype.put = async {full};"
    student = with_work(arrive, NO_WORKER + script)
    planned = blocks(student)
    host.faults["pieces/saving"] = "missing"
    student.picks_from_menu("Save a plan file")
    student.presses("Load it again")  # that would lose the work
    student.is_at("backup")
    expect(student.notice("not_stored")).to_be_visible()
    expect(student.field("backup-text")).not_to_be_empty()
    with student.page.expect_download() as download:
        student.presses("Save a backup file")
    other = arrive(script=NO_CACHE, **MONDAY)
    other.opens(download.value.path())
    other.is_at("today")
    assert blocks(other) == planned
    expect(other.page.locator("#reminder")).to_be_hidden()


def test_the_reminder_follows_the_work(arrive):
    spy = """StorageManager.prototype.persist = async () => (window.hasAsked = true);
    navigator.share = async ({ files }) => { window.shared = await files[0].text(); };"""
    student = with_work(arrive, NO_CACHE + spy)
    page, reminder = student.page, student.page.locator("#reminder")

    def is_reminded(day):
        page.clock.set_fixed_time(datetime(2027, 1, day, 3, tzinfo=UTC))
        student.goes_to("me")
        student.goes_to("today")
        return reminder.is_visible()

    assert page.evaluate("hasAsked")
    student.taps_on(reminder.get_by_text("Later"))
    assert [is_reminded(5), is_reminded(7)] == [False, True]
    student.taps_on(reminder.get_by_role("link"))
    student.presses("Copy it as text")
    expect(page.get_by_text("Some of your work is in no backup.", exact=True)).to_be_visible()
    assert is_usable(student)
    student.presses("Send it to myself")
    expect(page.get_by_text("holds all your work")).to_be_visible()
    assert page.evaluate("shared") == student.field("backup-text").input_value()
    assert not is_reminded(15)
    student.taps_on(page.locator("#today .ticks input").first)
    assert [is_reminded(13), is_reminded(15)] == [False, True]


def test_a_file_that_may_not_have_been_saved_can_be_shared(arrive):
    refuse = "navigator.share = async () => { throw new DOMException('', 'NotAllowedError') };"
    student = with_work(arrive, NO_CACHE + refuse)
    student.saves()
    student.presses("Share it")
    student.taps_on(student.notice("not_shared").get_by_role("link"))
    student.presses("Copy it as text")
    student.presses("Yes, I have it")
    expect(student.page.get_by_text("holds all your work")).to_be_visible()


@pytest.mark.parametrize(
    ("agent", "advice"),
    [(f"{IPHONE} MicroMessenger/8.0", "Open in browser"), (IPHONE, "Add to Home Screen")],
)
def test_a_phone_is_advised_before_any_work(arrive, agent, advice):
    touch = "Object.defineProperty(navigator, 'maxTouchPoints', { value: 5 });"
    student = arrive(script=NO_CACHE + touch, user_agent=agent, **PHONE)
    expect(student.page.locator("#start .alarm:visible")).to_have_text([re.compile(advice)])
    student.page.evaluate("location.hash = '#/rules/x'")
    expect(student.page.locator("#rules .alarm")).to_be_visible(visible="Micro" in agent)
    student.goes_to("start")
    student.presses("Try an example")
    assert student.score()


@pytest.mark.parametrize("lacking", ["Element.prototype.replaceChildren", "DecompressionStream"])
def test_an_old_browser_is_told_what_to_update(browser, host, lacking):  # noqa: F811
    with browser.new_page() as page:
        page.add_init_script(f"delete {lacking}")
        page.goto(host.address)
        expect(page.locator("p:visible", has_text="needs JavaScript, and iOS 16.4")).to_be_visible()


def test_sites_on_one_host_keep_their_work_apart(arrive, host):
    page = with_work(arrive).page.context.new_page()
    page.goto(f"{host.origin}/class/other/")
    expect(page.locator("#start")).to_be_visible()
    page.evaluate("(key) => { localStorage['diligent.work'] = localStorage[key] }", WORK)
    page.goto(f"{host.origin}/class/third/")  # where the one file was hosted before
    expect(page.locator("#today .ticks")).to_be_visible()


def test_rules_travel_in_a_link(arrive):
    hostile = "<img src=x onerror=alert(1)>"
    text = f"[rules]\nmean_factor = 0.8\n[[group]]\nname = '{hostile}'\nfactor = 0.2\n"
    text += "[[course]]\nname = 'Law'\ncredits = 3\nmark = 71\n"
    student = arrive(script=NO_CACHE, **PHONE)
    student.opens_plan(PLAN | {"buffer": text.encode()}, "me")
    student.presses("Share my rules")
    link = student.field("link-text").input_value()

    student.opens_plan(TERM, "plan")
    before = student.score()
    student.page.goto(link[:-9])
    student.presses("Go on without them")
    student.page.goto(link)
    expect(student.page.locator("#link h2")).to_have_text(hostile)
    assert is_usable(student)
    student.presses("Not now")
    assert student.score() == before
    student.page.goto(link)
    student.presses("Use these rules")
    student.is_at("school")
    assert "mean_factor = 0.8" in student.saves().read_text(encoding="utf-8")

    newcomer = arrive(script=NO_CACHE, **PHONE)
    newcomer.goes_to("backup")
    newcomer.presses("Paste a backup")
    newcomer.keys_in(link)
    newcomer.presses("Read it")
    newcomer.presses("Use these rules")
    expect(newcomer.page.locator("#start .if-rules")).to_be_visible()
    newcomer.page.reload()
    newcomer.presses("just plan my finals")
    assert "mean_factor = 0.8" in newcomer.saves().read_text(encoding="utf-8")
