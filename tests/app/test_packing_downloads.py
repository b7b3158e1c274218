"""Downloading the packages, with the real pip and npm, from a mirror that the test starts."""

import hashlib
import io
import os
import socket
import tarfile
import zipfile
from dataclasses import replace

import pytest

from diligent.app.packing.downloads import fetch
from diligent.app.packing.pins import Package
from diligent.text.errors import InputError
from diligent.text.voice import Voice
from tests.kit.tools import tool


def wheel():
    with zipfile.ZipFile(data := io.BytesIO(), "w") as archive:
        about = "Metadata-Version: 2.1\nName: sample\nVersion: 1.0.0\n"
        archive.writestr("sample-1.0.0.dist-info/METADATA", about)
        archive.writestr("sample-1.0.0.dist-info/WHEEL", "Wheel-Version: 1.0\n")
    return data.getvalue()


def tarball():
    with tarfile.open(fileobj=(data := io.BytesIO()), mode="w:gz") as archive:
        about = b'{"name": "sample", "version": "1.0.0"}'
        entry = tarfile.TarInfo("package/package.json")
        entry.size = len(about)
        archive.addfile(entry, io.BytesIO(about))
    return data.getvalue()


FILES = {"pypi": wheel(), "npm": tarball()}


@pytest.fixture(autouse=True)
def settings(monkeypatch, tmp_path):
    """Hides this machine's own mirrors and caches."""
    for name in list(os.environ):
        if name.lower().startswith(("pip_", "npm_config_")) or name.lower().endswith("_proxy"):
            monkeypatch.delenv(name)
    monkeypatch.chdir(tmp_path)
    for name, value in {
        "DILIGENT_CACHE": tmp_path / "cache",
        "PIP_CONFIG_FILE": os.devnull,
        "PIP_NO_CACHE_DIR": 1,
        "PIP_RETRIES": 1,
        "NPM_CONFIG_USERCONFIG": tmp_path / "npmrc",
        "NPM_CONFIG_CACHE": tmp_path / "npm",
        "NPM_CONFIG_FETCH_RETRIES": 0,
    }.items():
        monkeypatch.setenv(name, str(value))


@pytest.fixture
def use_mirror(monkeypatch):
    def use(address):
        monkeypatch.setenv("PIP_INDEX_URL", f"{address}/simple")
        monkeypatch.setenv("NPM_CONFIG_REGISTRY", f"{address}/npm")

    return use


@pytest.fixture
def mirror(httpserver, use_mirror):
    path = "/sample-1.0.0-py3-none-any.whl"
    link = f'<!doctype html><a href="{path}">{path[1:]}</a>'
    httpserver.expect_request("/simple/sample/").respond_with_data(link, content_type="text/html")
    httpserver.expect_request(path).respond_with_data(FILES["pypi"])

    path = "/npm/sample/-/sample-1.0.0.tgz"
    version = {"name": "sample", "version": "1.0.0", "dist": {"tarball": httpserver.url_for(path)}}
    listing = {"name": "sample", "versions": {"1.0.0": version}}
    httpserver.expect_request("/npm/sample").respond_with_json(listing)
    httpserver.expect_request(path).respond_with_data(FILES["npm"])

    use_mirror(httpserver.url_for("/").rstrip("/"))
    return httpserver


@pytest.fixture(params=["pip", "npm"])
def package(request):
    if request.param == "npm":
        tool("npm")
    registry = "pypi" if request.param == "pip" else "npm"
    return Package("sample", "1.0.0", hashlib.sha256(FILES[registry]).hexdigest(), registry)


def notices(package):
    """The kinds of message that a successful fetch gives."""
    said = []
    assert fetch(package, said.append) == FILES[package.registry]
    assert all(Voice(language).tell(message) for message in said for language in ("en", "zh"))
    return [message.kind for message in said]


def refusal(package):
    with pytest.raises(InputError) as caught:
        fetch(package, lambda message: None)
    [problem] = caught.value.problems
    assert Voice("zh").tell(problem)
    return str(problem)


def test_the_mirror_is_used_once_and_then_the_cache(package, mirror):
    assert notices(package) == ["build.downloading"]
    assert mirror.log
    mirror.clear_log()
    assert notices(package) == []
    assert not mirror.log


@pytest.mark.parametrize("package", ["npm"], indirect=True)
def test_a_mirror_is_read_from_npmrc(package, mirror, monkeypatch, tmp_path):
    address = os.environ["NPM_CONFIG_REGISTRY"]
    (tmp_path / "npmrc").write_text(f"; registry=unused\nregistry = {address}/\n")
    monkeypatch.delenv("NPM_CONFIG_REGISTRY")
    notices(package)
    assert mirror.log


def test_a_wrong_hash_is_refused_and_not_kept(package, mirror, tmp_path):
    assert "SHA-256 differs" in refusal(replace(package, sha256="0" * 64))
    assert not list(tmp_path.glob("cache/*"))


@pytest.mark.parametrize("package", ["npm"], indirect=True)
def test_a_damaged_cache_is_mended(package, mirror, tmp_path):
    notices(package)
    [kept] = tmp_path.glob("cache/*")
    kept.write_bytes(kept.read_bytes()[:-1])
    assert notices(package) == ["build.downloading"]
    assert notices(package) == []


@pytest.mark.parametrize("package", ["npm"], indirect=True)
def test_a_cache_that_cannot_be_written_is_only_a_notice(package, mirror, tmp_path):
    (tmp_path / "cache").write_text("a file in the folder's place")
    assert notices(package) == ["build.downloading", "build.not_cached"]


def test_an_unreachable_mirror_names_the_cause_and_the_cure(package, use_mirror):
    with socket.socket() as closed:  # it holds a port, and accepts nothing
        closed.bind(("127.0.0.1", 0))
        use_mirror(f"http://127.0.0.1:{closed.getsockname()[1]}")
        text = refusal(package)
    assert "sample 1.0.0" in text
    assert "refused" in text.lower()
    assert ("PIP_INDEX_URL" if package.registry == "pypi" else "NPM_CONFIG_REGISTRY") in text


@pytest.mark.parametrize("package", ["npm"], indirect=True)
def test_a_missing_npm_is_named_with_its_cure(package, mirror, monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    assert "needs npm, which was not found; install Node.js" in refusal(package)


def test_a_version_that_the_mirror_lacks(package, mirror):
    assert "sample 2.0.0" in refusal(replace(package, version="2.0.0"))


def test_a_password_is_never_shown(package, httpserver, use_mirror):
    use_mirror(f"http://student:secret@{httpserver.host}:{httpserver.port}")
    assert "secret" not in refusal(package)
