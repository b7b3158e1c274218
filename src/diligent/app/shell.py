"""The app's one page: for the local server, or with a script that runs Python in the browser."""

from collections.abc import Mapping

from markupsafe import Markup

from diligent import __version__
from diligent.app.words import FOLDER, views
from diligent.report.page import templates
from diligent.report.page.templates import allowed, verbatim
from diligent.text.voice import LANGUAGES, Voice

MAX_FILES_BYTES = 16 << 20  # opened at once; a transcript is some 20 kB

STATIC = FOLDER / "static"
_POLICY = "default-src 'none'; base-uri 'none'; form-action 'none'; style-src 'unsafe-inline'"
_SETTINGS: dict[str, object] = {
    "language": None,
    "files": [],
    "rules": "",
    "pieces": None,
    "build": __version__,
    "mostBytes": MAX_FILES_BYTES,
}


def served_page(language: str | None, files: list[dict[str, str]], rules: str) -> str:
    """It opens the `files`, in the `language` if one is given. A new plan has the `rules`."""
    script = Markup('<script type="module" src="/served.js"></script>')
    policy = "img-src data:; connect-src 'self'; script-src 'self'"
    return _page(script, policy, {"language": language, "files": files, "rules": rules})


def packed_page(script: str, policy: str, settings: Mapping[str, object], data: str = "") -> str:
    """`policy` ends inside `script-src`, for the script's hash. `data` is HTML to follow it."""
    html = Markup(f"<script>{script}</script>\n{data}")
    return _page(html, f"{policy} {allowed(script)}", settings)


def _page(script: Markup, policy: str, settings: Mapping[str, object]) -> str:
    html: str = views("app", "en").app(
        frames={code: views("frame", code).frame(MAX_FILES_BYTES >> 20) for code in LANGUAGES},
        cannot_run=[Voice(code).say("notice.old_browser") for code in LANGUAGES],
        settings={**_SETTINGS, **settings},
        style=verbatim(templates.FOLDER / "views.css", STATIC / "app.css"),
        script=script,
        policy=f"{_POLICY}; {policy}",
    )
    return str(html).lstrip()
