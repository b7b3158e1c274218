import os
import signal
import subprocess
import sys
import time

import pytest

from diligent.kit.program import MAX_OUTPUT, run
from diligent.text.errors import InputError

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="only Linux lets strays be adopted")

# Starts a child that stays in the group, and a grandchild that leaves it; notes all their ids.
FAMILY = """
import os, sys, time
ready, tell = os.pipe()
for leaves in False, True:
    if not os.fork():
        if leaves:
            os.setsid()
            if os.fork():
                time.sleep(60)
                os._exit(0)
        os.write(tell, b"%9d" % os.getpid())
        time.sleep(60)
        os._exit(0)
with open(sys.argv[1] + ".new", "wb") as file:
    file.write(os.read(ready, 9) + os.read(ready, 9) + b" %d" % os.getpid())
os.rename(file.name, sys.argv[1])
time.sleep(int(sys.argv[2]))
"""


def python(script, *words):
    return [sys.executable, "-c", script, *map(str, words)]


def survivors(path):
    ids = path.read_text().split()
    assert len(ids) == 3
    return [number for number in ids if os.path.exists(f"/proc/{number}")]


def test_collects_the_code_and_both_outputs():
    result = run(python("import sys; print(end=input()); sys.exit('oops')"), "hello\n", 30)
    assert (result.code, result.output, result.errors.strip()) == (1, b"hello", b"oops")


def test_endless_output_is_capped():
    result = run(python("while True: print('x' * 9999)"), "", 30)
    assert (result.code, result.flooded, len(result.output)) == (None, True, MAX_OUTPUT)


def test_chatter_on_standard_error_is_no_fault():
    result = run(python("import sys; sys.stderr.write('x' * 5_000_000 + 'end')"), "1" * 999_999, 30)
    assert (result.code, result.flooded, len(result.errors)) == (0, False, MAX_OUTPUT)
    assert result.errors.endswith(b"end")


@linux_only
@pytest.mark.parametrize(("sleep", "limit", "code"), [(0, 30, 0), (60, 1.5, None)])
def test_no_process_outlives_a_run_and_no_other_is_touched(tmp_path, sleep, limit, code):
    with subprocess.Popen(python("input()"), stdin=subprocess.PIPE) as bystander:
        assert run(python(FAMILY, tmp_path / "ids", sleep), "", limit).code == code
        assert survivors(tmp_path / "ids") == []
        bystander.communicate(b"\n")
    assert bystander.returncode == 0


@linux_only
@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM", "SIGHUP"])
def test_no_process_outlives_an_interruption(tmp_path, name):
    ids, number = tmp_path / "ids", getattr(signal, name)
    stress = [sys.executable, "-m", "diligent", "kit", "stress", "--time-limit", "50", "--"]
    with subprocess.Popen(
        stress + python(FAMILY, ids, 60),
        cwd=tmp_path,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(number, signal.SIG_DFL),
    ) as process:
        while not ids.exists() and process.poll() is None:
            time.sleep(0.02)
        process.send_signal(number)
        assert (process.communicate()[1], process.returncode) == (b"", 130)
    assert survivors(ids) == []


@pytest.mark.skipif(os.name != "posix", reason="needs POSIX permissions")
@pytest.mark.parametrize(
    ("command", "complaint"),
    [
        (["./none"], "none: no such program"),
        ([""], "no such program"),
        ([sys.executable, "-u", "none.py"], "none.py: no such program"),
        (["./plain"], "not executable"),
        (["./headless"], "not executable"),
        (["headless"], r"write \./headless"),
        (["./orphan"], "interpreter is missing"),
        (["./"], "this is a folder"),
    ],
)
def test_a_program_that_cannot_start_is_bad_input(tmp_path, monkeypatch, command, complaint):
    monkeypatch.chdir(tmp_path)
    for name, head, mode in [
        ("plain", "", 0o644),
        ("headless", "", 0o755),
        ("orphan", "#!/none", 0o755),
    ]:
        (tmp_path / name).write_text(f"{head}\nprint(1)\n")
        (tmp_path / name).chmod(mode)
    with pytest.raises(InputError, match=complaint):
        run(command, "", 30)
