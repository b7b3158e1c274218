"""The app as one page, which holds all its pieces as text."""

from base64 import a85encode
from hashlib import sha256

from diligent.app.packing.bundling import bundled
from diligent.app.packing.contents import Files
from diligent.app.packing.pieces import POLICY, Packed
from diligent.app.shell import packed_page


def one_file(packed: Packed, rules: str) -> str:
    script, build = bundled("one_file.js", packed.esbuild), sha256(packed.pieces["first"])
    settings = {"rules": rules, "build": build.hexdigest()}
    policy = f"img-src data:; worker-src blob:; script-src {POLICY}"
    return packed_page(script, policy, settings, embedded(packed.pieces))


def embedded(pieces: Files) -> str:
    """Return HTML that belongs at the end of the body."""
    return "".join(
        f'<script type="text/plain" id="packed-{name}">{_as_text(data)}</script>\n'
        for name, data in pieces.items()
    )


def _as_text(packed: bytes) -> str:
    """Return gzip in Ascii85, with no shorthand for zeros, and with ~ for <."""
    # A browser refuses padding after the end, so a name in the header fills the last four bytes.
    filler = b"-" * (-(len(packed) + 1) % 4) + b"\0"
    packed = packed[:3] + b"\x08" + packed[4:10] + filler + packed[10:]
    # Ascii85 is 6% shorter than Base64.
    return a85encode(packed).replace(b"z", b"!!!!!").replace(b"<", b"~").decode()
