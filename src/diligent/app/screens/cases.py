"""The answers to a file in the contest's format."""

from base64 import b64decode
from collections.abc import Iterator

from diligent.app.screens import PAGE, Step, Visit
from diligent.report.cases import solved_cases


def steps(visit: Visit) -> Iterator[Step]:
    file = visit.state["cases"]
    cases = list(solved_cases(b64decode(file["data"]), file["name"]))
    yield {"parts": {"cases": visit.view("cases").cases(file["name"], cases, visit.most, PAGE)}}
