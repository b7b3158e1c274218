"""The main jobs in every engine: on the local server, in the one file, and on the site."""

import re
from pathlib import Path

import pytest
from selenium.common.exceptions import WebDriverException
from selenium.webdriver.common.by import By
from selenium.webdriver.common.keys import Keys
from selenium.webdriver.support.wait import WebDriverWait

from tests.app.host import Host
from tests.app.other_browsers import chromium, firefox, webkit  # noqa: F401

TRANSCRIPT = Path(__file__).parents[2] / "examples" / "transcript.xls"
PDF = Path(__file__).parents[1] / "data" / "pasted" / "calc-zh.pdf"
# A file is dropped, because WebKit's driver cannot choose one.
DROP = """
const [name, bytes] = arguments;
const drop = new Event("drop", { bubbles: true });
drop.dataTransfer = { files: [new File([new Uint8Array(bytes)], name)] };
document.body.dispatchEvent(drop);
"""
SETTINGS = "return document.getElementById('settings')?.textContent"
CACHED = """
caches.open("diligent /class/plan/").then((cache) => cache.keys())
  .then((keys) => arguments[0](keys.map(({ url }) => url.split("/plan/")[1])));
"""


class Visitor:
    def __init__(self, driver):
        self.driver = driver
        # On a busy machine, WebKit can take minutes to start Python.
        self.until = WebDriverWait(driver, 400, 0.1, [WebDriverException]).until

    def finds(self, selector):
        return self.until(lambda _: self.driver.find_element(By.CSS_SELECTOR, selector), selector)

    def presses(self, selector):
        self.finds(selector).send_keys(Keys.ENTER)

    def comes_to(self, address):
        self.driver.get("about:blank")
        self.driver.get(address)

    def opens(self, path):
        self.finds("#chooser")
        self.driver.execute_script(DROP, path.name, list(path.read_bytes()))

    def plans_and_ticks(self):
        self.opens(TRANSCRIPT)
        self.finds("[data-do=accept]").click()
        for name in "school", "term", "time", "goal":
            self.presses(f"form#{name} #next")
        self.finds(".ticks input").click()
        assert self.finds(".ticked span").text

    def score(self):
        self.finds("[data-showing=today], [data-showing=plan]")
        self.presses("[data-tab=plan]")
        self.finds("#result .score")
        self.finds("#busy[hidden]")
        assert "hours done" in self.finds("#work").text
        return self.finds("#result .score").get_attribute("textContent")

    def cached(self, start):
        return {key for key in self.driver.execute_async_script(CACHED) if key.startswith(start)}


@pytest.mark.parametrize("way", ["server", "file"])
@pytest.mark.parametrize("name", ["firefox", "webkit"])
def test_from_a_transcript_to_a_plan_that_is_kept(request, serving, one_file, name, way):
    visitor = Visitor(driver := request.getfixturevalue(name))
    with serving() as address:
        driver.get(address if way == "server" else one_file.as_uri())
        visitor.plans_and_ticks()
        before = visitor.score()
        assert 80 < float(before) < 95
        driver.refresh()
        assert visitor.score() == before


@pytest.mark.parametrize("name", ["chromium", "firefox", "webkit"])
def test_the_site_goes_offline_is_updated_and_gives_a_backup(request, site, older_site, name):
    visitor = Visitor(driver := request.getfixturevalue(name))
    with Host(older_site) as host, Host(site) as elsewhere:
        driver.get(host.address)
        visitor.plans_and_ticks()
        before = visitor.score()
        visitor.finds(".works-offline")
        visitor.until(lambda _: visitor.cached("snapshot"))

        host.is_down = True
        visitor.comes_to(f"{host.address}?from=chat")
        assert visitor.score() == before
        assert visitor.cached("snapshot")  # one that fails is dropped
        visitor.opens(PDF)  # its reader was never asked for online
        visitor.finds("#check-totals")
        visitor.presses("#undo")

        host.files, host.is_down = site, False
        visitor.comes_to(host.address)
        visitor.presses("[data-notice=new_version]:not([hidden]) button")
        build = re.search(r'"build": "(\w+)"', site["index.html"].decode())[1]
        visitor.until(lambda _: build in (driver.execute_script(SETTINGS) or ""))
        assert visitor.score() == before
        assert visitor.cached("pieces/") == {key for key in site if key.startswith("pieces/")}

        visitor.comes_to(f"{host.address}#/backup")
        text = visitor.until(lambda _: visitor.finds("#backup-text").get_attribute("value"))
        driver.get(elsewhere.address)  # another origin shares nothing
        visitor.finds("body:not(.has-work) #paste summary").click()
        driver.execute_script("document.getElementById('pasted').value = arguments[0]", text)
        visitor.presses("[data-do=paste]")
        assert visitor.score() == before
        driver.get("about:blank")
    assert {*host.asked, *elsewhere.asked} <= {*site, *older_site, "/favicon.ico"}
