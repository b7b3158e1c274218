"""Each ready-made school and scale, against its source."""

import hashlib
import json
from fractions import Fraction
from pathlib import Path

import pytest

from diligent.model.grading import scales
from diligent.plan_file.syntax import parse_toml
from diligent.planner import InputError, Question, best_score, dumps, load
from diligent.schools.listing import school, school_names, schools
from diligent.text.voice import Voice

ROOT = Path(__file__).parents[2]
DATA = ROOT / "tests" / "data" / "schools"
UNREADABLE = ("bad-cells", "encrypted", "expected", "faulty")
TRANSCRIPTS = [
    ROOT / "examples" / "transcript.xls",
    *sorted(path for path in ROOT.glob("tests/data/tables/*") if path.stem not in UNREADABLE),
]

# A released name never changes its meaning. New rules get a new name.
FINGERPRINTS = {
    "uk": "35f5e23be223",
    "lower-is-better": "a599986c8f7b",
    "buaa-software-2025": "27355f4be135",
    "bupt-2026": "31d4b9076ee9",
    "dlufl-2026": "93406b8c0552",
    "hfut-2026": "787cd973420e",
    "jlu-software-2025": "b9ac4b94cdfa",
    "jxufe-2025": "a807c980ce0b",
    "nwpu-2019": "0c7365d938d8",
    "sit-2025": "459cbd4767e2",
    "sjtu-2025": "5b4e539c74c3",
    "sufe-cs-2025": "345cb6cde5fc",
    "swufe-cs-2025": "b9a4ef2d185f",
    "xidian-2021": "56d2a30cd65a",
    "xmu-informatics-2025": "96e59277a7c2",
    "ysu": "9ef81edca667",
    "us-4": "e58c1d326e3b",
    "india-10": "9558fa26e43c",
    "china-4": "d7dfbfaccc46",
    "china-5": "b3c10130b3b7",
    "100": "44136fa355b3",
}


def score(term):
    return best_score(term, 0).score


def exactly(*terms):
    return sum(map(Fraction, terms))


def so_far(points, credits=100):
    return f'[[course]]\nname = "GPA {points}"\ncredits = {credits}\npoints = {points}\n'


def won(*prizes):
    """Each is a group, a prize, and any more lines of its contest."""
    return "".join(
        f'[[contest]]\nname = "{number}"\ngroup = "{group}"\n{"".join(more)}\n'
        f'prizes = [{{ name = "{prize}", hours = 0 }}]\n'
        for number, (group, prize, *more) in enumerate(prizes)
    )


def fingerprint(rules):
    def exact(number):
        return str(Fraction(number))

    text = json.dumps(rules, sort_keys=True, default=exact)
    return hashlib.sha256(text.encode()).hexdigest()[:12]


def document_of(each):
    document, _ = parse_toml(each.text, ())
    del document["rules"]["ready_made"]
    return document


def meanings():
    documents = {each.name: document_of(each) for each in schools()}
    for document in documents.values():
        del document["rules"]["reminders"]
        for group in document.get("group", ()):
            del group["english"]
    return {name: fingerprint(rules) for name, rules in (documents | scales()).items()}


def test_no_school_or_scale_changes_its_meaning():
    assert meanings() == FINGERPRINTS


def test_xiamens_published_results(read):
    name = "xmu-informatics-2025"
    assert score(load(DATA / "published.toml", school=name)) == Fraction("71.7")
    prizes = won(
        *[("科研成果", "A类论文")] * 2, ("荣誉称号", "校级"), ("志愿服务", "校级表彰（队员）")
    )
    total = score(read(so_far("3.7008") + prizes, school=name))  # with a bonus of 15 + 0.3
    assert round(total, 5) == Fraction("86.52347")


def test_washington_states_published_gpa(read):
    term = read("Name,Credits,Grade\nOne,3,B+\nTwo,4,C\nThree,3,A\n", scale="us-4")
    assert score(term) == Fraction("2.99")


def test_ipus_published_gpa(read):
    term = read(so_far(8, 4) + so_far(9, 3) + so_far(7, 2), scale="india-10")
    assert round(score(term), 2) == Fraction("8.11")
    assert score(read("Name,Credits,Grade\nX,4,A\nY,3,A+\nZ,2,B+\n", scale="india-10")) == score(
        term
    )


@pytest.mark.parametrize(
    ("file", "name", "expected"),
    [("retake.csv", "nwpu-2019", "51/20"), ("weights.csv", "ysu", "17/5")],
)
def test_samples(file, name, expected):
    assert score(load(DATA / file, school=name)) == Fraction(expected)


def test_xiamen(read):
    table = """课程名称,学分,成绩,课程性质
        微积分,6,90,必修
        物理,2,50,必修
        物理,2,88,必修
        电影,2,70,任选
        会计,2,70,辅修
        军训,2,合格,必修"""
    prizes = won(
        ("学业竞赛", "A类国家级一等奖"),
        ("学业竞赛", "A类省级一等奖", 'share = "1/4"'),
        ("学业竞赛", "A-类省级二等奖"),  # a fourth contest
        ("非信息学院竞赛", "A-类国家级一等奖", 'share = "1/5"'),
        ("非信息学院竞赛", "A-类国家级二等奖"),  # a second from outside
        *[("C类论文", "C类论文")] * 3,
        *[("荣誉称号", "国家级")] * 2,
    )
    # The GPA is (6 × 4 + 2 × 1) / 8 = 3.25, which converts to 83.5.
    expected = exactly("66.8", 5, "0.5", 2, 2, 2)
    assert score(read(table, prizes, school="xmu-informatics-2025")) == expected


def test_jiangxi(read):
    table = """课程名称,学分,成绩,课程性质
        微观经济学,3,90,必修
        会计学,1,70,必修
        英语,2,80,必修
        英语,2,95,必修
        金工,2,99,实践环节
        毕业实习,4,99,必修"""
    own = '[[group]]\nname = "主干课程"\ncourses = ["name~经济学", "name=会计学"]\n' + won(
        ("竞赛类", "Ⅰ类银奖", "share = 0.8"),
        ("竞赛类", "II类第一等次"),
        ("综合类", "国家奖学金"),
    )
    expected = exactly("59.5", 24, "5.6", "0.5")  # 0.7 × 85 and 0.3 × 80
    assert score(read(table, own, school="jxufe-2025")) == expected


@pytest.mark.parametrize("header", ["是否学位课程", "是否学位课"])
def test_yanshan(read, header):
    table = f"""课程名,学分,百分制成绩,{header},重修重考
        高等数学,5,96.5,是,初修
        体育,2,59.5,否,初修
        日语,2,70,否,辅学"""
    prizes = won(("竞赛", "国家级一等奖"), ("竞赛", "省级特等奖", "share = 0.3"))
    term = read(table, prizes, school="ysu")
    assert score(term) == exactly(27, "2.4") / 8 + exactly("0.2", "0.06")
    assert not any("below" in warning for warning in best_score(term, 0).warnings)


def test_northwestern(read):
    table = """课程名称,学分,成绩
        高数,4,95
        英语,2,B+
        实验,1,优秀
        网课,1,P
        物理,3,40
        物理,3,90"""
    assert score(read(table, school="nwpu-2019")) == exactly("16.4", "6.6", 4, 3) / 10


def test_shanghai(read):
    table = """课程名称,学分,成绩,课程类别,考试性质
        高等数学,4,90,公共基础课,正常考试
        电路,1,50,专业课,正常考试
        电路,1,65,专业课,重修
        电影,2,99,通识课,正常考试"""
    monitor = won(("德育", "班长"))
    rest = exactly("11.7", 51, "3.5", 7)  # 0.15 × 78, 0.6 × 85, 0.05 × 70 and 0.1 × 70
    assert score(read(table, monitor, school="sit-2025")) == rest + 6
    with_sport = f"{table}\n体育2,1,80,公共基础课,正常考试"
    assert score(read(with_sport, monitor, school="sit-2025")) == rest + 8


def test_dalian(read):
    table = """课程名称,学分,成绩,课程性质
        军事技能,2,优,必修课
        体育与健康,1,80,必修课
        日语,1,50,专业选修课
        日语,1,75,专业选修课
        电影,2,99,公共选修课"""
    own = won(("品德", "献血")) + "".join(
        f'[[contest]]\nname = "Post {bonus}"\ngroup = "学生干部"\n'
        f"prizes = [{{ hours = 0, bonus = {bonus} }}]\n"
        for bonus in (1, 2)
    )
    rest = exactly(10, 60, 2)  # 9 + 1, 0.75 × 80, and the better post
    assert score(read(table, own, school="dlufl-2026")) == rest + 3
    with_sport = f"{table}\n体育(一),1,90,必修课"
    assert score(read(with_sport, own, school="dlufl-2026")) == rest + Fraction("2.7")


def worth(group, *bonuses):
    """Won prizes whose bonuses the student gives."""
    line = f'group = "{group}"' if group else ""
    return "".join(
        f'[[contest]]\nname = "{group} {at}"\n{line}\nprizes = [{{ hours = 0, bonus = {bonus} }}]\n'
        for at, bonus in enumerate(bonuses)
    )


def on_sample(name, prizes):
    return score(load(DATA / f"{name}.csv", ("own.toml", prizes.encode()), school=name))


@pytest.mark.parametrize(
    "case", json.loads((DATA / "expected.json").read_bytes()), ids=lambda case: case["args"][-1]
)
def test_a_schools_sample_transcript(case):
    _, file, _, name = case["args"]
    assert score(load(DATA / file, school=name)) == Fraction(case["score_exact"])


def test_xidian():
    # The retake after 52 counts as 60: (360 + 240 + 180) / 10.
    assert on_sample("xidian-2021", worth("", 4)) == 78 + 4
    assert on_sample("xidian-2021", worth("", 20, 15)) == 78 + 30


def test_beijing_posts():
    prizes = won(("竞赛", "S类一等奖", 'share = "3人"'), ("竞赛", "B类二等奖", 'share = "2人"'))
    assert on_sample("bupt-2026", prizes) == exactly("85.5", "2.2", "0.4")
    assert on_sample("bupt-2026", worth("科研", 2, 2)) == exactly("85.5", 3)
    assert on_sample("bupt-2026", prizes + worth("科研", 2)) == exactly("85.5", 4)


def test_beihangs_published_result(read):
    name = "buaa-software-2025"
    prizes = won(
        ("科技创新", "C类一等奖第一作者"),
        ("大一学科竞赛", "国家级三等奖"),
        ("第1学期任职", "第一档职务", "share = 2"),
        ("文体活动", "校级一等奖", 'share = "团体"'),
    )
    assert score(read(so_far("3.2667") + prizes, school=name)) == Fraction("3.36066")
    assert on_sample(name, prizes) == Fraction("3.64396")  # on a GPA of 3.55


def test_beihangs_points_and_its_limits_for_a_year_and_a_term():
    name = "buaa-software-2025"
    bands = school(name).record.settings["points"]
    assert bands == tuple((m, 4 - Fraction(3 * (100 - m) ** 2, 1600)) for m in range(60, 101))
    prizes = won(*[("大二学科竞赛", "国家级一等奖")] * 2, *[("第3学期任职", "第三档职务")] * 3)
    assert on_sample(name, prizes) == exactly("3.55", "0.0348", "0.00696")  # 0.174 and 0.0348, / 5


def test_jilin():
    prizes = won(("竞赛", "B类二等奖"), ("竞赛", "C类二等奖"), ("科研", "大创第二名"))
    assert on_sample("jlu-software-2025", prizes) == exactly("3.49", "0.1", "0.05")


def test_shanghai_jiao_tong():
    assert on_sample("sjtu-2025", "") == exactly(400, 240, 252) / 10  # A+, a retake for 80, and B+


def test_shanghai_finance():
    team = 'share = "2至5人"'
    prizes = won(
        ("竞赛", "其他竞赛第一等次", team),
        ("竞赛", "其他竞赛第二等次", team),  # 2.8 + 2 is past the cap
        ("服务", "班级或社团负责人"),
    )
    assert on_sample("sufe-cs-2025", prizes) == exactly("76.95", 4, "0.5")


def test_southwestern_finance():
    prizes = won(
        ("数学与统计", "国家级二等奖"),
        ("数学与统计", "省级一等奖"),  # a second in one aspect
        ("其他计算机类", "省级一等奖", 'share = "第2至5名"'),
        ("荣誉", "校级"),
    )
    assert on_sample("swufe-cs-2025", prizes) == Fraction("70.83")  # 59.85 + 0.3 × (25 + 9.6 + 2)


def test_hefei():
    assert on_sample("hfut-2026", worth("竞赛", 10, 8, 6, 4, 2, 1)) == exactly("76.95", 3)


def test_only_an_unconditional_bar_on_the_mean_is_a_rule():
    bars = {each.name: each.record.settings.get("min_mean") for each in schools()}
    assert {name: bar for name, bar in bars.items() if bar} == {
        "hfut-2026": 75,
        "swufe-cs-2025": 80,
    }


@pytest.mark.parametrize("name", school_names())
def test_open_courses_in_every_mean_and_a_prize_in_every_group_give_a_plan(read, name):
    groups = document_of(school(name)).get("group", [])
    plan = "".join(
        f'[[course]]\nname = "{course}"\ncredits = 2\nmark = 55\nopen = true\n'
        for course in ("高等数学", "体育（二）")
    ) + won(*((g["name"], next(iter(g["bonuses"]))) for g in groups if "bonuses" in g))
    core = {"courses": ["主干课程:name~数学"]} if name == "jxufe-2025" else {}
    result = best_score(read(plan, school=name, **core), 1000)
    assert all(course.mark >= 90 for course in result.courses)


@pytest.mark.parametrize("each", schools(), ids=school_names())
def test_a_school_says_where_it_is_from_in_both_languages(each):
    chinese, english = Voice("zh"), Voice("en")
    reminders = document_of(each)["rules"]["reminders"]
    for text in each.title, *reminders:
        assert english.own(text).isascii()
        assert f"{chinese.own(text)} | {english.own(text)}" == text
    assert len(reminders) <= 3
    assert "今年的通知" in chinese.own(reminders[0])
    assert "this year's notice" in reminders[0]
    assert str(each.year or "undated") in english.own(reminders[0])
    assert ("not the official text" in reminders[0]) != each.official
    assert each.name in (ROOT / "docs" / "reference" / "schools.md").read_text(encoding="utf-8")


@pytest.mark.parametrize("name", school_names())
@pytest.mark.parametrize("path", TRANSCRIPTS, ids=lambda path: path.name)
def test_an_ordinary_transcript_gives_a_result_or_a_question(name, path):
    try:
        term = load(path, school=name, unmarked="open")
    except InputError as error:
        problems = error.problems
    else:
        reminder = Voice().own(document_of(school(name))["rules"]["reminders"][0])
        assert reminder in best_score(term, 500).warnings
        assert load(("saved.toml", dumps(term).encode())) == term
        return
    assert all(isinstance(problem, Question) for problem in problems)
