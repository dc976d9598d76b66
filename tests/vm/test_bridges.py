import re
from urllib.request import urlopen

import pytest

from guest import BLUE, RED, eventually, journal, press, run, running, trace, unit


@pytest.mark.parametrize("bridge", ["oledd-web", "oledd-mqtt"])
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
