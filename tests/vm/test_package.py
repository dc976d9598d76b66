import re
from pathlib import Path

import pilot
from guest import BOARD, CONFIG, GREEN, WIRING, eventually, journal, packages, run, trace, unit

EXPOSURE_MAX = 1.2


def test_with_no_panel_configured_the_service_touches_no_line_and_says_what_to_do():
    before = (BOARD / "trace").read_text()
    run("dpkg", "--install", *packages("oledd", "liboledd1", "liboledd-dev", "oledd-web", "oledd-mqtt", "oledd-companion"))
    assert (unit("ActiveState"), unit("UnitFileState")) == ("active", "enabled")
    eventually(lambda: "no panel is configured" in journal() and "oledd.conf(5)" in journal())
    assert "not on the system bus" not in journal()
    run("systemctl", "restart", "oledd")
    assert (BOARD / "trace").read_text() == before


def test_a_member_of_uinput_types_a_key_straight_after_installing(service):
    pilot.type_as_a_member_of_uinput()


def test_the_service_runs_unprivileged_in_a_sandbox():
    status = Path(f"/proc/{unit('MainPID')}/status").read_text()
    assert f"Uid:\t{run('id', '-u', 'oledd').strip()}\t" in status
    assert "CapEff:\t0000000000000000" in status and "Seccomp:\t2" in status
    exposure = float(re.search(r"Overall exposure.*: ([\d.]+)", run("systemd-analyze", "security", "oledd"))[1])
    assert exposure <= EXPOSURE_MAX


def test_the_daemon_uses_the_libgpiod_of_its_debian_release():
    soname = {"12": "libgpiod.so.2", "13": "libgpiod.so.3"}[Path("/etc/debian_version").read_text()[:2]]
    assert soname in Path(f"/proc/{unit('MainPID')}/maps").read_text()


def test_a_client_builds_against_the_development_package(tmp_path):
    flags = run("pkgconf", "--cflags", "--libs", "liboledd").split()
    run("cc", "/usr/share/doc/oledd/examples/clients/counter.c", "-o", tmp_path / "counter", *flags)
    assert "liboledd.so.1 => /" in run("ldd", tmp_path / "counter")


def test_an_upgrade_keeps_the_configuration_and_the_store(deck, tmp_path):
    run("dpkg-deb", "--raw-extract", *packages("oledd"), tmp_path / "next")
    control = tmp_path / "next/DEBIAN/control"
    control.write_text(re.sub(r"(?m)^Version: .*", r"\g<0>+next", control.read_text()))
    run("dpkg-deb", "-Znone", "--build", tmp_path / "next", tmp_path / "next.deb")
    run("oledctl", "fill", "key", "blue")
    before = unit("MainPID")

    run("dpkg", "--install", tmp_path / "next.deb")
    assert unit("MainPID") not in (before, "0")
    assert CONFIG.read_text() == WIRING
    eventually(lambda: trace.key_shows(GREEN))
