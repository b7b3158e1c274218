import errno
import json
import os
from fractions import Fraction

import pytest

from diligent.cli.language import as_flags
from diligent.text.messages import Message, Step, cause_of, from_data, to_data
from diligent.text.voice import Voice

PLACE = (Step("file", "a.csv"), Step("row", 3, 2), Step("key", "mark"))


def test_a_message_is_worded_with_its_place():
    message = Message("cure.mark", PLACE, subject="Mark", found="850", top=100)
    assert str(message) == "a.csv, row 3: Mark is 850; write a mark from 0 to 100"
    assert Voice("zh").tell(message) == "a.csv，第 3 行：Mark：850；请填写 0 到 100 之间的分数"


@pytest.mark.parametrize(
    ("filters", "keyword", "flags"),
    [
        (["a=b"], 'only="a=b"', "--only a=b"),
        (["a=b", "a=c"], 'only=["a=b", "a=c"]', "--only a=b --only a=c"),
    ],
)
def test_each_front_end_spells_a_setting_its_own_way(filters, keyword, flags):
    message = Message("warning.types", header="a", parts=[], key="only", filters=filters)
    assert str(message).endswith(f" {keyword}.")
    assert Voice("en", as_flags).tell(message).endswith(f" {flags}.")


def test_a_bare_keyword_does_not_read_as_a_word_of_the_sentence():
    message = Message("left_out.filtered", header="Type", text="free", key="only")
    assert str(message) == "Type is free, which `only` leaves out"


def test_a_value_is_never_taken_for_a_gap_or_a_control_code():
    assert Voice().say("common.text", text="{text} `pace` \x1b") == r"{text} `pace` \x1b"


def test_english_has_a_singular():
    assert [Voice().say("common.hours", count=n) for n in (1, 2)] == ["1 hour", "2 hours"]


def test_a_long_list_is_cut_short():
    assert Voice().listed("abc") == "a, b and c"
    assert Voice().listed(map(str, range(35))).endswith("28, 29 and 5 more")


@pytest.mark.parametrize("language", ["en", "zh"])
def test_a_message_reads_the_same_after_json(language):
    inner = Message("common.aside", text="A", aside=Fraction(2, 3))
    message = Message("note.failed", PLACE, names=[inner, inner], mark=Fraction(119, 2))
    back = from_data(json.loads(json.dumps(to_data(message))))
    assert Voice(language).tell(back) == Voice(language).tell(message)


@pytest.mark.parametrize(
    ("code", "cause"),
    [(errno.EACCES, "没有权限"), (errno.ENOSPC, "磁盘已满"), (errno.EIO, os.strerror(errno.EIO))],
)
def test_the_usual_causes_of_a_file_error_are_translated(code, cause):
    error = OSError(code, os.strerror(code))
    assert cause in Voice("zh").say("file.unwritable", cause=cause_of(error))
