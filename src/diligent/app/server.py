"""The app on 127.0.0.1. It serves one page with its scripts, and passes requests to the engine."""

import os
import secrets
from contextlib import suppress
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qs

from diligent.app.process import Engines, EngineStoppedError
from diligent.app.shell import MAX_FILES_BYTES, STATIC, served_page
from diligent.text.voice import LANGUAGES, Voice

# A browser keeps work by port, so the port should be the same every time.
USUAL_PORT = 8642
MAX_REQUEST_BYTES = 4 * MAX_FILES_BYTES  # files in base64, with the draft and the pinned plan
# A module's imports carry no token. These hold nothing of the student's.
_SCRIPTS = {f"/{path.name}": path for path in STATIC.glob("*.js")}


class Server(ThreadingHTTPServer):
    """The first address opens the `files`, each {name, data in base64}. New plans get `rules`."""

    allow_reuse_address = os.name != "nt"  # on Windows it would let two servers share a port

    def __init__(
        self, port: int, language: str | None, files: list[dict[str, str]], rules: str = ""
    ) -> None:
        super().__init__(("127.0.0.1", port), _Handler)
        self.language, self.files, self.rules = language, files, rules
        self.token = secrets.token_urlsafe(24)
        self.hosts = [f"{name}:{self.server_port}" for name in ("127.0.0.1", "localhost")]
        self.address = f"http://{self.hosts[0]}/?token={self.token}" + "&open=1" * bool(files)
        self.engines = Engines()

    def server_close(self) -> None:
        if hasattr(self, "engines"):  # not if the port was taken
            self.engines.close()
        super().server_close()


class _Handler(BaseHTTPRequestHandler):
    server: Server
    timeout = 60

    def handle(self) -> None:
        with suppress(ConnectionError):  # the browser has given up on this request
            super().handle()

    def log_message(self, format: str, *args: object) -> None:
        """The terminal stays quiet, and the token stays out of it."""

    def do_GET(self) -> None:
        path, query = self._address()
        if path in _SCRIPTS and self.headers.get("Host") in self.server.hosts:
            self._send(HTTPStatus.OK, _SCRIPTS[path].read_bytes(), "text/javascript")
            return
        if not self._is_ours(query) or path != "/":
            text = "\n\n".join(Voice(code).say("notice.wrong_address") for code in LANGUAGES)
            self._send(HTTPStatus.FORBIDDEN, text.encode(), "text/plain")
            return
        files = self.server.files if "open" in query else []
        page = served_page(self.server.language, files, self.server.rules)
        self._send(HTTPStatus.OK, page.encode(), "text/html")

    def do_POST(self) -> None:
        path, query = self._address()
        tab, length = query.get("tab", [""])[0], self.headers.get("Content-Length", "")
        if not self._is_ours(query) or path not in ("/ask", "/restart"):
            self._send(HTTPStatus.FORBIDDEN)
        elif path == "/restart":
            self.server.engines.stop(tab)
            self._send(HTTPStatus.OK)
        elif not (length.isdecimal() and len(length) < 12 and int(length) <= MAX_REQUEST_BYTES):
            self._send(HTTPStatus.REQUEST_ENTITY_TOO_LARGE)
        else:
            request = self.rfile.read(int(length))
            try:
                self._send(HTTPStatus.OK, self.server.engines.of(tab).answer(request))
            except EngineStoppedError:
                self._send(HTTPStatus.INTERNAL_SERVER_ERROR)

    def _address(self) -> tuple[str, dict[str, list[str]]]:
        path, _, query = self.path.partition("?")
        return path, parse_qs(query)

    def _is_ours(self, query: dict[str, list[str]]) -> bool:
        """Another site has no token, and its Origin or its Host gives it away too."""
        host, token = self.headers.get("Host"), query.get("token", [""])[0]
        return (
            host in self.server.hosts
            and self.headers.get("Origin", f"http://{host}") == f"http://{host}"
            and secrets.compare_digest(token.encode(), self.server.token.encode())
        )

    def _send(self, status: HTTPStatus, body: bytes = b"", kind: str = "application/json") -> None:
        self.send_response(status)
        self.send_header("Content-Type", f"{kind}; charset=utf-8")
        self.send_header("Content-Length", str(len(body)))
        self.send_header("Cache-Control", "no-store")
        self.send_header("X-Content-Type-Options", "nosniff")
        self.send_header("Content-Security-Policy", "frame-ancestors 'none'")
        self.end_headers()
        self.wfile.write(body)
