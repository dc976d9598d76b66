"""Other boards than the usual one, under the package's unit."""
import os
import re
import signal
import time

import readme
from guest import BLUE, BOARD, KEY_SIZE, SOCKET, attempt, control, eventually, packages, panel, restart, run, trace, unit
from harness import Client, flat, same
from wires import FixedVdd, Pad


def install_the_package():
    if attempt("dpkg", "--status", "oledd").returncode != 0:
        run("dpkg", "--install", *packages("oledd", "liboledd1"))
    run("systemctl", "start", "oledd")


def test_the_readme_lights_a_key_after_a_package_install():
    readme.light_a_key(install_the_package)


def test_the_readme_lights_a_module_after_a_package_install():
    readme.light_a_module(install_the_package)


def test_a_module_on_i2c_dev_comes_back_after_being_unplugged_and_goes_dark_after_a_kill():
    with trace.of(FixedVdd()):
        restart((readme.SOURCE / "conf/i2c-module.conf").read_text())
        card = eventually(lambda: trace.now().module.picture())
        control("plug 0")
        eventually(lambda: "0x3C or 0x3D" in panel("status")["reason"])
        trace.now().module.__init__()
        control("plug 1")
        assert same(eventually(lambda: trace.now().module.picture()), card)
        before = len((BOARD / "trace").read_text())
        os.kill(int(unit("MainPID")), signal.SIGKILL)
        # A set-up has more after its display-off, so this message is from --safe-off.
        eventually(lambda: re.search(r" i2c 3c 00(e3)+ae\n", (BOARD / "trace").read_text()[before:]))


def test_sixteen_keys_work_through_a_decoder_and_a_matrix():
    with trace.of(Pad()) as pad:
        restart((readme.SOURCE / "conf/sixteen-keys.conf").read_text())
        with Client(SOCKET) as client:
            for i in range(16):
                client.call(f"fill k{i + 1} #{8 * i:02x}00ff")
            client.call("sync")
            trace.now()
            assert all(same(key.picture(), flat(KEY_SIZE, (8 * i, *BLUE[1:]))) for i, key in enumerate(pad.keys))
            client.call("subscribe")
            for closed, kind in [(1, "press"), (0, "release")]:
                for i in (0, 1, 4, 15, 10):
                    control(f"contact {Pad.ROWS[i // 4]} {Pad.COLUMNS[i % 4]} {closed}")
                    event = client.event("press", "release")
                    assert (event["kind"], event["panel"]) == (kind, f"k{i + 1}")
        eventually(is_quiet)
        assert unit("NRestarts") == "0"


def is_quiet():
    before = len((BOARD / "trace").read_bytes())
    time.sleep(1)
    return len((BOARD / "trace").read_bytes()) == before


def test_the_check_looks_at_the_real_lines_and_drives_none(tmp_path):
    (tmp_path / "odd.conf").write_text("[supply s]\nvcc = GPIO22 active low\n[panel p]\nmodel = isf15acp4\n"
                                       "spi = /dev/spidev5.0\ndc = GPIO8\nreset = GPIO24\nsupply = s\n")
    before = (BOARD / "trace").read_bytes()
    warnings = attempt("oledd", "--check", "--config", tmp_path / "odd.conf").stderr.splitlines()
    assert len(warnings) == 3 and (BOARD / "trace").read_bytes() == before
    assert '"active-low"' in warnings[0] and '"spi0 CS0"' in warnings[1] and "spidev5.0 does not exist" in warnings[2]
