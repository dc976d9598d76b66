from pathlib import Path

from guest import CONFIG, GREEN, eventually, journal, run, trace, unit
from wires import RESET, ROCKER_RESET, VCC, VDD, Wires


def test_the_shutdown_powered_the_panels_down():
    wires = Wires()
    wires.replay(Path("/var/tmp/last-trace").read_text().splitlines())
    assert wires.changes[-4:] == [(ROCKER_RESET, 0), (VCC, 0), (RESET, 0), (VDD, 0)]


def test_the_deck_starts_at_boot_though_the_devices_come_after_the_service():
    eventually(lambda: trace.key_shows(GREEN))
    assert "panel key is offline" in journal() and unit("NRestarts") == "0"


def test_removal_powers_down_and_only_a_purge_takes_the_configuration_and_the_store():
    store = Path("/var/lib/oledd")
    run("dpkg", "--purge", "oledd-web", "oledd-mqtt", "oledd-companion", "liboledd-dev")
    run("dpkg", "--remove", "oledd", "liboledd1")
    assert trace.now().is_off()
    assert CONFIG.exists() and any(store.iterdir())
    run("dpkg", "--purge", "oledd")
    assert not CONFIG.exists() and not store.exists()
