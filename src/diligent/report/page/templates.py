"""The templates and styles that the page and the app share."""

from base64 import b64encode
from hashlib import sha256
from pathlib import Path

from jinja2 import Environment, FileSystemBytecodeCache, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from diligent.report import advising
from diligent.text.errors import printable
from diligent.text.numerals import as_mark, plain, rounded, rounded_up
from diligent.text.translated import Translated

FOLDER = Path(__file__).parent
COMPILED = FOLDER / "compiled"  # only the package that is packed for a browser has this


def environment(*more_folders: Path) -> Environment:
    """Make an environment that escapes every value, and spells out its control characters."""
    made = Environment(
        loader=FileSystemLoader([*more_folders, FOLDER]),
        bytecode_cache=FileSystemBytecodeCache(str(COMPILED)) if COMPILED.is_dir() else None,
        autoescape=True,
        auto_reload=False,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=lambda value: printable(value) if type(value) in (str, Translated) else value,
    )
    made.globals.update(as_mark=as_mark, plain=plain, rounded=rounded, rounded_up=rounded_up)
    made.globals.update(advising=advising)
    return made


def verbatim(*paths: Path) -> Markup:
    """Read our own scripts or styles, to be put in a page as they are."""
    return Markup("\n".join(path.read_text(encoding="utf-8") for path in paths))


def allowed(script: str) -> str:
    """Return the hash that lets this script, and no other, run under a content security policy."""
    return f"'sha256-{b64encode(sha256(script.encode()).digest()).decode()}'"
