import contextlib
import re
from pathlib import Path
from urllib.request import urlopen

import pytest

from guest import BLUE, GREEN, RED, eventually, journal, press, run, running, trace, unit

# After guest, which makes the harness patient enough for emulation.
from companion_server import Companion


@pytest.mark.parametrize("bridge", ["oledd-web", "oledd-mqtt", "oledd-companion"])
def test_a_bridge_is_installed_disabled(bridge):
    assert (unit("UnitFileState", bridge), unit("ActiveState", bridge)) == ("disabled", "inactive")


def test_the_web_unit_serves_its_page_and_fills_a_panel(service):
    run("systemctl", "start", "oledd-web")
    address = eventually(lambda: re.search(r"http://127\.0\.0\.1:\S+", journal("oledd-web")))[0]
    assert b"<html" in urlopen(address).read()
    urlopen(f"{address}fill?panel=key", b"red").close()
    eventually(lambda: trace.key_shows(RED))
    drawing = b'<svg viewBox="0 0 1 1"><path d="M0 0h1v1H0z" fill="blue"/></svg>'
    urlopen(f"{address}image?panel=key&fit=cover", drawing).close()
    eventually(lambda: trace.key_shows(BLUE))


def test_the_mqtt_unit_fills_a_panel_and_publishes_a_press(service):
    run("systemctl", "start", "mosquitto")
    with running("mosquitto_sub", "-v", "-t", "oledd/+/status", "-t", "oledd/+/key/event") as read_line:
        run("systemctl", "start", "oledd-mqtt")
        prefix = read_line().split("/status ")[0]
        run("mosquitto_pub", "-t", f"{prefix}/key/fill/set", "-m", "blue")
        eventually(lambda: trace.key_shows(BLUE))
        press()
        assert '"press"' in next(line for line in iter(read_line, "") if "/event " in line)


def test_the_companion_unit_covers_the_deck_until_it_stops_and_passes_a_press_on(deck):
    options = Path("/etc/default/oledd-companion")
    with contextlib.closing(Companion()) as companion:
        # By name, so that the look-up is tried in the sandbox.
        options.write_text(f'OPTIONS="--host localhost:{companion.port} --id desk"\n')
        try:
            run("systemctl", "start", "oledd-companion")
            surface = companion.surface()
            surface.draw((0, 0), "blue")
            eventually(lambda: trace.key_shows(BLUE))
            press()
            assert [surface.next(), surface.next()] == [f"KEY-PRESS CONTROLID=0/0 PRESSED={down}" for down in (1, 0)]
            assert "Seccomp:\t2" in Path(f"/proc/{unit('MainPID', 'oledd-companion')}/status").read_text()
        finally:
            run("systemctl", "stop", "oledd-companion")
            options.unlink()
    assert unit("Result", "oledd-companion") == "success"
    eventually(lambda: trace.key_shows(GREEN))
