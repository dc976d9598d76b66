"""A deck under the shipped units: real keys, commands, a desktop and a clock that is set."""
import contextlib
import os
import signal
from pathlib import Path

import pytest

import pilot
from guest import control, eventually, journal, press, run
from pilot import CTRL, F13, FOLDER
from wires import SWITCH

UNIT, RUNTIME = f"oledd-run@{pilot.USER}", Path(f"/run/user/{pilot.UID}")
LAUNCHER = Path("/usr/share/doc/oledd/examples/decks/launcher/deck.ini")
DECK = """
[value now]
clock = %Y %H:%M
[start]
key = a
[state a]
text = {now}
key = ctrl+F13
run = id -un >ran
"""


@pytest.fixture
def keys(service):
    """Starts the unit, and yields a function that gives the keyboard's events so far."""
    pilot.give_deck(DECK)
    run("systemctl", "restart", UNIT)
    eventually(lambda: "running" in journal(UNIT))
    assert "no keys" not in journal(UNIT)
    with pilot.keyboard() as read:
        yield read
    control(f"input {SWITCH} 1")
    run("systemctl", "stop", UNIT)


def lines_of(name):
    return (FOLDER / name).read_text().splitlines() if (FOLDER / name).exists() else []


def test_a_press_types_f13_and_runs_a_command_as_the_user(keys):
    press()
    eventually(lambda: keys() == [(CTRL, 1), (F13, 1), (F13, 0), (CTRL, 0)])
    eventually(lambda: lines_of("ran") == ["pilot"])


def test_no_key_stays_down_when_the_daemon_or_the_runner_dies(keys):
    control(f"input {SWITCH} 0")
    eventually(lambda: keys() == [(CTRL, 1), (F13, 1)])
    run("systemctl", "kill", "--signal=KILL", "oledd")
    eventually(lambda: keys()[2:4] == [(F13, 0), (CTRL, 0)])
    control(f"input {SWITCH} 1")
    eventually(lambda: journal(UNIT).count("running") >= 2)
    count = len(keys())
    control(f"input {SWITCH} 0")
    eventually(lambda: keys()[count:][-2:] == [(CTRL, 1), (F13, 1)])
    run("systemctl", "kill", "--signal=KILL", UNIT)
    # The kernel lets go of a keyboard's keys as it takes the keyboard away.
    eventually(lambda: not keys.node.exists())


# By the codes of <linux/input-event-codes.h>, and so by the places of a US keyboard.
SHIFT, ALTGR, Q, W, E, Y, Z, DIGIT_1, MINUS, LEFT_BRACE, ENTER = 42, 100, 16, 17, 18, 21, 44, 2, 12, 26, 28


@pytest.mark.parametrize("layout, text, chords", [
    ("de", "zY@ß", [[Y], [SHIFT, Z], [ALTGR, Q], [MINUS], [CTRL, Y], [ENTER]]),
    ("fr", "a1ê", [[Q], [SHIFT, DIGIT_1], [LEFT_BRACE], [E], [CTRL, W], [ENTER]]),
], ids=["german", "french"])
def test_text_and_then_a_sequence_are_typed_on_a_layout(service, layout, text, chords):
    """The kernel keeps 63 events for a late reader, and these are fewer."""
    pilot.give_deck(f"[setup]\nkeyboard-layout = {layout}\n[start]\nkey = a\n[state a]\ntype = {text}\nkey-release = ctrl+z, enter\n")
    run("systemctl", "restart", UNIT)
    eventually(lambda: "running" in journal(UNIT))
    with pilot.keyboard() as keys:
        press()
        eventually(lambda: (ENTER, 0) in keys())
        events = keys()
    run("systemctl", "stop", UNIT)
    assert events == [event for chord in chords for event in [(code, 1) for code in chord] + [(code, 0) for code in chord[::-1]]]


def test_a_clock_follows_a_step_of_the_systems(keys):
    year = int(run("oledctl", "get", "now").split()[0])
    run("date", "--set=+1 year")
    stepped = run("oledctl", "get", "now").split()[0]
    run("date", "--set=-1 year")
    assert (stepped, run("oledctl", "get", "now").split()[0]) == (str(year + 1), str(year))


@pytest.fixture
def browser(service):
    """Gives the pilot the recipe's deck, and a program that notes its number and display, and writes on."""
    program = Path("/usr/local/bin/firefox")
    program.write_text('#!/bin/sh\necho $$ ${DISPLAY:-none} >>opened\nwhile sleep 1; do echo log; echo >>$$.beats; done\n')
    program.chmod(0o755)
    pilot.give_deck(LAUNCHER.read_text().replace("mute =", "key ="))
    yield
    for line in lines_of("opened"):
        with contextlib.suppress(ProcessLookupError):
            os.kill(int(line.split()[0]), signal.SIGKILL)
    (FOLDER / "opened").unlink()
    program.unlink()


def open_browser():
    """Returns its number and its display."""
    count = len(lines_of("opened"))
    press()
    return eventually(lambda: lines_of("opened")[count:])[0].split()


def assert_it_lives_on(pid):
    """Two beats, since one may have been on its way."""
    beats = len(lines_of(f"{pid}.beats"))
    eventually(lambda: len(lines_of(f"{pid}.beats")) >= beats + 2 or not Path(f"/proc/{pid}").exists())
    assert Path(f"/proc/{pid}").exists()


def test_a_desktop_program_outlives_the_system_unit(browser):
    run("systemctl", "restart", UNIT)
    eventually(lambda: "running" in journal(UNIT))
    pid, _ = open_browser()
    run("systemctl", "stop", UNIT)
    assert_it_lives_on(pid)


@pytest.fixture
def lingering(browser):
    """The pilot's service manager runs with no login, and has the unit enabled as version 0.2 enabled it."""
    units = pilot.HOME / ".config/systemd/user"
    (units / "default.target.wants").mkdir(parents=True)
    (units / "default.target.wants/oledd-run.service").symlink_to("/usr/lib/systemd/user/oledd-run.service")
    (units / "desktop.target").write_text("[Unit]\nBindsTo=graphical-session.target\n")
    # An earlier test restarts the bus, which can leave logind deaf.
    run("systemctl", "restart", "systemd-logind")
    with pilot.member_of("oledd"):
        run("loginctl", "enable-linger", pilot.USER)
        yield
        run("loginctl", "disable-linger", pilot.USER)


def test_the_user_unit_runs_without_a_desktop_and_reaches_each_one_that_starts_later(lingering):
    def systemctl(*words):
        return run("env", f"XDG_RUNTIME_DIR={RUNTIME}", "systemctl", "--user", *words, user=pilot.USER)

    def wait_for_start(count):
        eventually(lambda: run("journalctl", "--boot", "--output=cat", f"_UID={pilot.UID}",
                               "_SYSTEMD_USER_UNIT=oledd-run.service").count("running") == count)

    wait_for_start(1)
    pid, display = open_browser()
    assert display == "none"

    for count, display in enumerate([":1", ":2"], 2):
        systemctl("set-environment", f"DISPLAY={display}")
        systemctl("start", "desktop.target")
        wait_for_start(count)
        assert open_browser()[1] == display
        systemctl("stop", "desktop.target", "graphical-session.target")
    assert systemctl("is-active", "oledd-run") == "active\n"

    systemctl("stop", "oledd-run")
    assert_it_lives_on(pid)
    systemctl("start", "desktop.target", "oledd-run-desktop")
    assert systemctl("show", "--value", "--property=ActiveState", "oledd-run") == "inactive\n"
