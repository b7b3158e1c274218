"""The main job in Firefox and WebKit, on the local server and in the one file."""

from pathlib import Path

import pytest
from selenium.common.exceptions import StaleElementReferenceException
from selenium.webdriver.common.by import By
from selenium.webdriver.common.keys import Keys
from selenium.webdriver.support.wait import WebDriverWait

from tests.app.other_browsers import firefox, webkit  # noqa: F401

TRANSCRIPT = Path(__file__).parents[2] / "examples" / "transcript.xls"
# A file is dropped, because WebKit's driver cannot choose one.
DROP = """
const [name, bytes] = arguments;
const drop = new Event("drop", { bubbles: true });
drop.dataTransfer = { files: [new File([new Uint8Array(bytes)], name)] };
document.body.dispatchEvent(drop);
"""


@pytest.mark.parametrize("way", ["server", "file"])
@pytest.mark.parametrize("name", ["firefox", "webkit"])
def test_from_a_transcript_to_a_plan_that_is_kept(request, serving, one_file, name, way):
    driver = request.getfixturevalue(name)
    # On a busy machine, WebKit can take minutes to start the one file's Python.
    wait = WebDriverWait(driver, 400, 0.1, [StaleElementReferenceException])

    def find(selector):
        return wait.until(lambda _: driver.find_element(By.CSS_SELECTOR, selector))

    def score():
        find("#result .score")
        find("#busy[hidden]")
        return find("#result .score").get_attribute("textContent")

    with serving() as address:
        driver.get(address if way == "server" else one_file.as_uri())
        driver.execute_script(DROP, TRANSCRIPT.name, list(TRANSCRIPT.read_bytes()))
        find("[data-do=accept]").click()
        for name in "school", "term", "time", "goal":
            find(f"form#{name} #next").send_keys(Keys.ENTER)
        find(".ticks input").click()
        assert find(".ticked span").text
        find("[data-tab=plan]").click()
        before = score()
        assert 80 < float(before) < 95
        driver.refresh()
        assert score() == before
        assert "hours done" in find("#work").text
