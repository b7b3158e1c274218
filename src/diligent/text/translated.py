"""Names that a school has in Chinese, and that an English reader sees in English."""


class Translated(str):
    """A name with its `english`. Files, JSON and comparisons go by the name itself.

    Only a `Voice` takes the English, so whatever passes the name on passes that on too.
    """

    english: str


def translated(name: str, english: str | None) -> str:
    if english is None:
        return name
    both = Translated(name)
    both.english = english
    return both


def english_of(name: str) -> str:
    return name.english if isinstance(name, Translated) else name
