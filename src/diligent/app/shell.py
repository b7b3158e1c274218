"""The app's one page, for the local server or as a file that holds Python too."""

from collections.abc import Callable

from markupsafe import Markup

from diligent.app.words import FOLDER, views
from diligent.report.page import templates
from diligent.report.page.templates import allowed, verbatim
from diligent.text.messages import Message
from diligent.text.voice import LANGUAGES, Voice

MAX_FILES_BYTES = 16 << 20  # opened at once; a transcript is some 20 kB

STATIC = FOLDER / "static"
_POLICY = (
    "default-src 'none'; base-uri 'none'; form-action 'none'; "
    "img-src data:; style-src 'unsafe-inline'"
)


def served_page(language: str | None, files: list[dict[str, str]]) -> str:
    """It opens the `files`, in the `language` if one is given."""
    script = Markup('<script type="module" src="/served.js"></script>')
    policy = "connect-src 'self'; script-src 'self'"
    return _page(script, policy, {"language": language, "files": files})


def one_file(progress: Callable[[Message], None]) -> str:
    from diligent.app.onefile import embedded

    runtime = embedded(progress, "one_file.js")
    script = Markup("<script>{}</script>").format(Markup(runtime.script))
    policy = f"{runtime.policy} {allowed(runtime.script)}"
    return _page(script, policy, {}, runtime.licences, Markup(runtime.data))


def _page(
    script: Markup, policy: str, settings: dict[str, object], licences: str = "", data: str = ""
) -> str:
    html: str = views("app", "en").app(
        frames={code: views("frame", code).frame(MAX_FILES_BYTES >> 20) for code in LANGUAGES},
        no_script=[Voice(code).say("notice.no_script") for code in LANGUAGES],
        settings={"language": None, "files": [], "mostBytes": MAX_FILES_BYTES} | settings,
        style=verbatim(templates.FOLDER / "views.css", STATIC / "app.css"),
        script=script,
        policy=f"{_POLICY}; {policy}",
        licences=licences,
        data=data,
    )
    return str(html).lstrip()
