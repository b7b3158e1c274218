import json
import os
import signal
import subprocess
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from http.client import HTTPConnection
from pathlib import Path
from urllib.parse import urlsplit

import pytest

from diligent.app.process import Engines
from diligent.app.server import MAX_REQUEST_BYTES
from tests.app.conftest import COMMAND

WAKE = json.dumps({"do": "wake", "language": "en"})


@pytest.fixture(scope="module")
def address(serving):
    with serving() as found:
        yield urlsplit(found)


@pytest.fixture
def send(address):
    def request(path, body=None, query=address.query, **headers):
        connection = HTTPConnection(address.netloc)
        connection.request("GET" if body is None else "POST", f"{path}?{query}", body, headers)
        with connection.getresponse() as response:
            return response.status

    return request


@pytest.mark.parametrize(("path", "body"), [("/", None), ("/ask", WAKE), ("/restart", "")])
def test_only_its_own_page_is_answered(send, address, path, body):
    assert address.hostname == "127.0.0.1"
    assert send(path, body, Origin=f"http://{address.netloc}") == 200
    assert send(path, body, query="") == 403
    assert send(path, body, query="token=%E4%BC%98") == 403
    assert send(path, body, Origin="http://other.invalid") == 403
    assert send(path, body, Origin="null") == 403
    assert send(path, body, Host=f"other.invalid:{address.port}") == 403


def test_it_serves_no_files(send):
    assert send("/pyproject.toml") == send("/../words.py") == 403


def test_its_scripts_need_no_token_but_its_own_host(send, address):
    assert send("/served.js", query="") == 200
    assert send("/served.js", Host=f"other.invalid:{address.port}") == 403


@pytest.mark.skipif(not Path("/proc/self/task").exists(), reason="it reads Linux's /proc")
def test_a_server_that_is_told_to_end_ends_its_engines():
    command = [*COMMAND, "--no-browser", "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as server:
        server.stdout.readline()
        (engine,) = Path(f"/proc/{server.pid}/task/{server.pid}/children").read_text().split()
        os.kill(int(engine), signal.SIGSTOP)  # like one in mid-solve, it misses its input's end
        server.terminate()
    if is_left := Path(f"/proc/{engine}").exists():
        os.kill(int(engine), signal.SIGKILL)
    assert not is_left


def test_a_request_past_the_limit_is_refused_unread(send):
    assert send("/ask", "", **{"Content-Length": str(MAX_REQUEST_BYTES + 1)}) == 413


def test_the_engine_comes_back_after_a_crash(send):
    assert send("/ask", "not\nJSON") == 500
    with ThreadPoolExecutor() as tabs:
        assert list(tabs.map(send, ["/ask"] * 4, [WAKE] * 4)) == [200] * 4


def test_each_tab_has_an_engine_of_its_own():
    def ask(tab, **request):
        return json.loads(engines.of(tab).answer(json.dumps({"language": "en"} | request).encode()))

    with closing(Engines()) as engines:
        state = ask("one", do="example")["state"] | {"pinned": None}
        assert ask("one", do="show", address="plan", state=state)["more"]
        assert ask("other", do="go on") == {"lost": True}
        engines.stop("other")
        assert "result" in ask("one", do="go on")["parts"]
        engines.stop("one")
        assert ask("one", do="go on") == {"lost": True}


def test_a_port_that_is_taken_is_named(diligent, address):
    refused = diligent("app", "--no-browser", "--port", address.port)
    assert (refused.code, refused.out) == (2, "")
    assert f"port {address.port} is taken" in refused.err


def test_a_build_never_replaces_what_is_no_page(diligent, tmp_path):
    (tmp_path / "plan.toml").write_text("hours = 1")
    assert "is no page" in diligent("app", "--build", tmp_path / "plan.toml").err
    assert (tmp_path / "plan.toml").read_text() == "hours = 1"
