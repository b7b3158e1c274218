"""A static host on loopback. It serves a folder under a sub-path, and can be slow or at fault."""

import gzip
import mimetypes
from contextlib import suppress
from functools import cache
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from threading import Lock, Thread
from time import monotonic, sleep
from zlib import crc32

CHUNK = 1 << 14
gzipped = cache(gzip.compress)


class Host(ThreadingHTTPServer):
    """Serves `files` by name at any path two folders deep, as GitHub Pages does a project's.

    Text goes as gzip, and may be cached for ten minutes. A name that starts with a key of `faults`
    is "missing", "damaged" or "cut". It counts the bytes that it has `sent`, and what was `asked`.
    """

    def __init__(self, files, bytes_a_second=None, latency=0.0):
        super().__init__(("127.0.0.1", 0), Handler)
        self.files, self.faults, self.is_down = files, {}, False
        self.rate, self.latency, self.free_at, self.lock = bytes_a_second, latency, 0.0, Lock()
        self.sent, self.asked = 0, []
        self.origin = f"http://127.0.0.1:{self.server_port}"
        self.address = f"{self.origin}/class/plan/"
        Thread(target=self.serve_forever, args=[0.02], daemon=True).start()

    def __exit__(self, *_):
        self.shutdown()
        self.server_close()

    def wait_to_send(self, size):
        """All connections share one line."""
        with self.lock:
            self.free_at = max(self.free_at, monotonic() - 0.02) + size / (self.rate or 1e12)
            self.sent += size
            delay = self.free_at - monotonic()
        sleep(max(delay, 0))


class Handler(BaseHTTPRequestHandler):
    def log_message(self, *_):
        pass

    def do_GET(self):
        host = self.server
        if host.is_down:
            return
        name = self.path.partition("?")[0].split("/", 3)[3:]
        name = name and (name[0] or "index.html")
        host.asked.append(name or self.path)
        fault = next((how for start, how in host.faults.items() if str(name).startswith(start)), "")
        sleep(host.latency)
        if not name or name not in host.files or fault == "missing":
            self.send_error(404)
            return
        data, kind = host.files[name], mimetypes.guess_type(name)[0] or "application/octet-stream"
        if self.headers.get("If-None-Match") == (tag := f'"{crc32(data)}{fault}"'):
            self.send_response(304)
            self.end_headers()
            return
        if fault == "damaged":
            data = data[:1000] + b"damage" + data[1006:]
        self.send_response(200)
        if kind.startswith("text/"):
            data = gzipped(data, 6)
            self.send_header("Content-Encoding", "gzip")
        headers = {"Content-Type": kind, "Content-Length": len(data), "ETag": tag}
        for key, value in (headers | {"Cache-Control": "max-age=600"}).items():
            self.send_header(key, value)
        self.end_headers()
        with suppress(ConnectionError):
            for at in range(0, len(data) // (2 if fault == "cut" else 1), CHUNK):
                host.wait_to_send(len(chunk := data[at : at + CHUNK]))
                self.wfile.write(chunk)


def files_in(folder):
    paths = (path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}
