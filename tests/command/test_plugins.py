import os
import pty
import shutil
import signal

import pytest
from study import BUILD, EXPORT_ALL, NETWORK, step

FIXTURES = BUILD / "fixtures"
PROBE = FIXTURES / "probe" / "fixture_probe.so"
DEGREES = NETWORK + step("m", "probe.out_degree", extra="factor = 10") + EXPORT_ALL


def test_a_c_plugin_is_found_by_option_or_variable(study):
    assert "no plugin 'probe' is loaded" in study.run(DEGREES, code=2).stderr
    study.run(DEGREES, "--plugin-path", PROBE.parent)
    assert [row["value"] for row in study.rows("m.replicas.csv")] == ["20", "10", "0"]
    assert study.record()["versions"]["plugins"]["probe"] == "7.0"
    twice = study.env | {"MUXFLOW_PLUGIN_PATH": f"{PROBE.parent}:{PROBE.parent}"}
    assert study.run(DEGREES, env=twice).stderr == ""


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (lambda: b"not a library" * 10, "it is not a shared library"),
        (lambda: PROBE.read_bytes()[:5000], "the file is cut short"),
        (lambda: PROBE.read_bytes().replace(b"muxflow_plugin", b"another_plugin"), "not a muxflow"),
        (lambda: (FIXTURES / "too_new" / "fixture_too_new.so").read_bytes(), "it needs ABI 2"),
        (
            lambda: (FIXTURES / "unresolved" / "fixture_unresolved.so").read_bytes(),
            "undefined symbol: function_that_nobody_has",
        ),
    ],
)
def test_an_unusable_library_is_named_and_stops_nothing_else(study, content, message):
    (study.folder / "bad.so").write_bytes(content())
    done = study.run(NETWORK + step("m", "versatility.degree"), "--plugin-path", ".")
    assert "bad.so" in done.stderr
    assert message in done.stderr


def test_the_first_of_two_plugins_with_one_name_wins(study):
    shutil.copy(PROBE, study.folder)
    done = study.run(DEGREES, "--plugin-path", PROBE.parent, "--plugin-path", ".")
    assert f"'probe' is already loaded from {PROBE}" in done.stderr


@pytest.mark.parametrize("op", ["probe.endless", "probe.deaf"])
def test_ctrl_c_stops_the_run_and_keeps_the_record(study, op):
    pipeline = study.write(NETWORK + step("wait", op) + EXPORT_ALL)
    with study.start("run", pipeline, "--plugin-path", PROBE.parent) as process:
        try:
            assert "waiting" in process.stderr.readline()
            process.send_signal(signal.SIGINT)
            assert process.wait(timeout=60) == 130
        finally:
            process.kill()
    assert study.statuses() == {"net": "ok", "wait": "interrupted", "all": "interrupted"}
    assert study.results() == {}


@pytest.mark.parametrize("no_color", ["", "1"])
def test_a_terminal_gets_bars_and_colour(study, no_color):
    ours, theirs = pty.openpty()
    pipeline = study.write(NETWORK + step("wait", "probe.endless"))
    env = study.env | {"TERM": "xterm", "NO_COLOR": no_color}
    words = ["run", pipeline, "--plugin-path", PROBE.parent]
    with study.start(*words, stderr=theirs, env=env) as process:
        os.close(theirs)
        shown = b""
        try:
            while b"wait [######      ]" not in shown or b"waiting" not in shown:
                shown += os.read(ours, 1000)
        finally:
            process.kill()
    assert (b"\x1b[1;33mwarning" in shown) == (no_color == "")
