"""The command line, reloading, faults, and what systemd is told."""
import os
import re
import signal
import socket
import subprocess
import threading
import time

import pytest

from harness import PATIENCE, SOURCE, board, eventually, flat, noise, png, program, same

KEY = ("key", "isf15acp4", "switch = S")
OTHER = ("other", "is18wwc1w", "")
PICTURE = noise((96, 64))


def oledd(*words, **options):
    return subprocess.run([program("oledd"), *words], capture_output=True, text=True, timeout=PATIENCE, **options)


def busy_us(client):
    client.call("sync")
    return [bus["busy_us"] for bus in client.json("status")["buses"]]


@pytest.mark.parametrize("encoding, newline", [("utf-8", "\n"), ("utf-8-sig", "\r\n"), ("utf-16", "\r\n")])
def test_check_prints_the_examples_wiring_however_it_was_saved(tmp_path, encoding, newline):
    example = SOURCE / "conf" / "raspberry-pi-kit.conf"
    shouting = re.sub(r"^[\w-]+ =", lambda key: key[0].upper(), example.read_text(), flags=re.M)
    (tmp_path / "saved.conf").write_text(shouting, encoding=encoding, newline=newline)
    done = oledd("--check", "--config", tmp_path / "saved.conf")
    assert done.returncode == 0 and re.search(r"panel mute: isc15anp4-30k.*\n +spi +/dev/spidev0.0 at 6.6MHz", done.stdout)
    assert done.stdout == oledd("--check", "--config", example).stdout


def test_check_names_file_line_and_key(tmp_path):
    (tmp_path / "bad.conf").write_text(board(("key", "isf15acp4", "brightnes = 3")))
    done = oledd("--check", "--config", tmp_path / "bad.conf")
    assert done.returncode == 1 and "bad.conf:9: [panel key] brightnes: unknown key" in done.stderr
    assert oledd("--simulate", "--config", tmp_path / "bad.conf").returncode == 78


def test_the_manuals_name_every_key_and_flag(tmp_path):
    (tmp_path / "bad.conf").write_text("".join(f"[{s}]\nx = 1\n" for s in ("daemon", "supply a", "panel a", "kit", "decoder a", "matrix a")))
    lists = re.findall(r"section takes (.*)", oledd("--check", "--config", tmp_path / "bad.conf").stderr)
    keys = {key for names in lists for key in names.split(", ")}
    assert len(lists) == 6
    manual = (SOURCE / "man" / "oledd.conf.5.scd").read_text()
    # "like" is carried out before a section's own keys are read.
    assert keys | {"like"} == set(re.findall(r"\*([a-zA-Z0-9-]+)\* =", manual.replace("-*_NAME_", "-NAME*")))
    flags = set(re.findall(r"--[a-z-]+", oledd("--help").stdout))
    assert flags == set(re.findall(r"\*(--[a-z-]+)\*", (SOURCE / "man" / "oledd.8.scd").read_text()))


def test_misuse_exits_with_2():
    assert [oledd(*words).returncode for words in (["--dance"], ["--dbus", "ferry"], ["show"])] == [2] * 3


def test_with_no_panel_the_daemon_says_what_to_do_and_waits_for_a_reload(start_daemon):
    daemon = start_daemon((SOURCE / "conf" / "oledd.conf").read_text())
    assert "no panel is configured" in daemon.log()
    assert daemon.client.json("status")["panels"] == []
    daemon.reload(board(KEY))
    daemon.client.call("show key", png(PICTURE))
    assert same(daemon.client.glass("key"), PICTURE)
    daemon.reload("")
    assert daemon.client.refusal("fill key red").code == "UnknownPanel"


def test_the_simulator_is_never_chosen_by_itself(start_daemon):
    config = board(KEY).replace("/dev/spidev0.0", "{dir}/spidev0.0").replace("= VCC", "= no-such-chip:0")
    config = re.sub(r"= (DC0|RESET0|S)\b", lambda line: f"= no-such-chip:{len(line[1])}", config)
    daemon = start_daemon(config, simulate=False, sync=False)
    assert daemon.client.refusal("sync").code == "Offline"
    status = daemon.client.json("status")
    assert not status["simulated"] and not status["panels"][0]["online"] and status["panels"][0]["reason"]
    assert daemon.client.refusal("simulate key plug").code == "Unsupported"


def test_safe_off_uses_the_running_configuration_when_the_file_has_been_broken(start_daemon, tmp_path):
    config = "[supply s]\nvcc = gone:1\n[panel p]\nmodel = isf15acp4\nspi = {dir}/spidev0.0\nsupply = s\ndc = gone:2\nreset = gone:3"
    daemon = start_daemon(config, simulate=False, sync=False, env={"RUNTIME_DIRECTORY": str(tmp_path)})
    daemon.kill()
    daemon.write_config("half an edit")
    done = oledd("--safe-off", "--config", daemon.config, env=daemon.env)
    assert done.returncode == 1 and "[supply s] vcc" in done.stderr and "expected KEY" not in done.stderr


def test_a_bad_file_changes_nothing_at_a_reload(start_daemon):
    daemon = start_daemon(board(KEY))
    daemon.client.call("show key", png(PICTURE))
    daemon.write_config(board(("key", "isf15", "")))
    daemon.process.send_signal(signal.SIGHUP)
    eventually(lambda: "not reloaded" in daemon.log())
    assert same(daemon.client.glass("key"), PICTURE)


def test_a_reload_that_keeps_the_wiring_sends_nothing_and_keeps_what_clients_set(start_daemon):
    daemon = start_daemon(board(KEY))
    daemon.client.call("brightness key 2")
    before = busy_us(daemon.client)
    daemon.reload("; moved down a line\n" + board(("key", "isf15acp4", "switch = S\ndebounce = 5ms")))
    assert busy_us(daemon.client) == before and daemon.client.panel("key")["brightness"] == 2
    daemon.reload(board(("key", "isf15acp4", "switch = S\nbrightness = 9")))
    assert daemon.client.panel("key")["brightness"] == 9


def test_a_reload_can_turn_add_and_remove_panels_under_load(start_daemon):
    daemon = start_daemon(board(KEY, ("turned", "isf15acp4", "")))
    daemon.client.call("show key", png(PICTURE))
    events, presser, uploader = daemon.subscribe(), daemon.connect(), daemon.connect()
    presser.send("press turned for=1min")
    uploader.socket.sendall(b"show turned size=100000\n" + png(PICTURE))
    events.event("press")
    daemon.reload(board(KEY, ("turned", "isf15acp4", "rotate = 90")))
    events.event("release")
    presser.reply()
    uploader.socket.sendall(bytes(100000 - len(png(PICTURE))))
    assert uploader.refusal().code == "UnknownPanel"
    assert daemon.client.glass("turned").size == (64, 96)

    daemon.reload(board(OTHER, KEY))
    assert [panel["name"] for panel in daemon.client.json("status")["panels"]] == ["other", "key"]
    assert same(daemon.client.glass("key"), PICTURE)
    daemon.client.call("simulate key close")
    events.event("press", panel="key")


def test_a_vanished_device_takes_only_its_panel_offline_and_it_comes_back_whole(start_daemon):
    daemon = start_daemon(board(KEY, OTHER))
    client = daemon.subscribe()
    client.call("simulate key close")
    client.event("press")
    client.call("simulate key unplug")
    client.call("show key", png(PICTURE))
    assert client.refusal("sync").code == "Offline"
    client.event("release", panel="key")
    assert client.event("status", panel="key", online="no")["reason"] == client.panel("key")["reason"] != ""
    client.call("fill other white")
    assert same(client.glass("other"), flat((96, 64), "white"))

    time.sleep(.5)
    client.call("simulate key plug")
    client.event("status", panel="key", online="yes")
    assert same(client.glass("key"), PICTURE)
    eventually(lambda: client.panel("other")["online"])
    assert same(client.glass("other"), flat((96, 64), "white"))
    assert daemon.log().count("key is offline") == 1


def test_a_failed_transfer_restores_the_panels_that_share_its_reset(daemon):
    client = daemon.subscribe()
    client.call("show frameless", png(PICTURE))
    client.call("sync")
    client.call("simulate key fail 1")
    client.call("fill key red")
    client.event("status", panel="key", online="no")
    client.event("status", panel="key", online="yes")
    assert same(client.glass("key"), flat((64, 48), "red")) and same(client.glass("frameless"), PICTURE)


def test_set_up_and_picture_can_be_sent_again_at_an_interval(start_daemon):
    client = start_daemon(board(("key", "isf15acp4", "refresh-every = 1s"))).client
    before, card = busy_us(client), client.glass("key")
    eventually(lambda: busy_us(client) > before)
    assert same(client.glass("key"), card)


def test_systemd_hears_ready_the_watchdog_reloads_and_the_stop(start_daemon, tmp_path):
    with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as systemd:
        systemd.bind(str(tmp_path / "notify"))
        systemd.settimeout(PATIENCE)
        daemon = start_daemon(board(KEY), env={"NOTIFY_SOCKET": str(tmp_path / "notify"), "WATCHDOG_USEC": "900000"})

        def hear(word):
            while not (message := systemd.recv(999).decode()).startswith(word):
                pass
            return message
        assert "Serving 1 panel" in hear("READY=1")
        hear("WATCHDOG=1")
        hear("WATCHDOG=1")
        daemon.process.send_signal(signal.SIGHUP)
        hear("RELOADING=1")
        hear("READY=1")
        daemon.process.terminate()
        hear("STOPPING=1")


def test_an_idle_daemon_does_not_wake(daemon):
    eventually(daemon.stays_asleep)


def test_a_simulation_with_no_store_named_leaves_nothing_behind(tmp_path):
    process = subprocess.Popen([program("oledd"), "--simulate", "--socket", tmp_path / "socket"],
                               env={**os.environ, "TMPDIR": str(tmp_path)})
    try:
        eventually((tmp_path / "socket").exists)
        assert len(list(tmp_path.glob("oledd-*"))) == 1
    finally:
        process.terminate()
    assert process.wait(PATIENCE) == 0
    assert list(tmp_path.iterdir()) == []


def test_a_reload_can_be_waited_for_and_fails_on_a_bad_file(start_daemon):
    daemon = start_daemon(board(("old", "isf15acp4", "")))
    for name, keys, status in [("new", "", 0), ("newer", "brightnes = 3", 1)]:
        daemon.write_config(board((name, "is18wwc1w", keys)))
        assert oledd("--reload", str(daemon.process.pid)).returncode == status
        assert [panel["name"] for panel in daemon.client.json("status")["panels"]] == ["new"]


def test_a_reload_that_merges_with_a_pending_signal_is_answered_all_the_same(daemon):
    daemon.process.send_signal(signal.SIGSTOP)
    daemon.process.send_signal(signal.SIGHUP)
    threading.Timer(1, daemon.process.send_signal, [signal.SIGCONT]).start()
    assert oledd("--reload", str(daemon.process.pid)).returncode == 0
