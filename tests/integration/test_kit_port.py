"""The kit's port: hosts that come, go and misbehave, and devices that vanish."""
import contextlib
import fcntl
import grp
import os
import select
import signal
import stat
import subprocess
import termios
import time

import pytest

from harness import PATIENCE, Daemon, eventually
from kit_host import (BEGUN, DONE, FRAMELESS, PING, READY, ROCKER, VERSION, Host, block, config, digits, get_block,
                      get_picture, put_block, put_picture)

IDENTITY = BEGUN + b"\1S02L21C" + DONE


@pytest.fixture
def daemon(start_daemon):
    return start_daemon(config())


def bare(daemon):
    """As a shell opens it: without setting a mode, and without the flush that pyserial makes."""
    return open(os.open(daemon.dir / "kit", os.O_RDWR | os.O_NOCTTY), "r+b", buffering=0)


def read(file, size):
    data = b""
    while len(data) < size:
        assert select.select([file], [], [], PATIENCE)[0], data
        data += file.read(size - len(data))
    return data


def is_fresh(daemon, file):
    daemon.client.call("status")
    file.write(VERSION)
    return read(file, len(IDENTITY)) == IDENTITY


def sleeps(daemon):
    def activity():
        with open(f"/proc/{daemon.process.pid}/schedstat") as file:
            return file.read()
    before = activity()
    time.sleep(.3)
    return activity() == before


def test_the_port_is_raw_and_private_before_any_host_sets_it_up(daemon):
    status = (daemon.dir / "kit").stat()
    group = next((g.gr_gid for g in grp.getgrall() if g.gr_name == "oledd"), None)
    assert stat.S_IMODE(status.st_mode) == (0o660 if status.st_gid == group else 0o600)
    with bare(daemon) as file:
        assert not termios.tcgetattr(file)[3] & (termios.ECHO | termios.ICANON | termios.ISIG)
        file.write(b"\x2e\x31000D\x2e\x310013\x24")
        assert read(file, 12) == b"ay\xff\0\x0d" + b"ay\xff\0\x13" + BEGUN + READY


def test_the_daemon_sleeps_before_during_and_after_a_host(daemon):
    eventually(lambda: sleeps(daemon))
    with Host(daemon) as host:
        host.expect_nothing_more()
        eventually(lambda: sleeps(daemon))
    eventually(lambda: sleeps(daemon))


def test_reports_are_not_kept_for_a_host_that_comes_later(daemon, client):
    client.call("press one")
    with bare(daemon) as file:
        assert is_fresh(daemon, file)
        client.call("press two")
        assert read(file, 1) == b"\x82"
    client.call("press one")
    with bare(daemon) as file:
        assert is_fresh(daemon, file)


@pytest.mark.parametrize("unnoticed", [False, True], ids=["after a pause", "before the daemon wakes"])
@pytest.mark.parametrize("last_words", [b"\x28\x560001AB", get_picture(FRAMELESS, 1) * 9], ids=["half a command", "unread uploads"])
def test_the_next_host_inherits_nothing(daemon, client, last_words, unnoticed):
    with bare(daemon) as file:
        file.write(last_words)
        assert select.select([file], [], [], PATIENCE)[0]
        if unnoticed:
            daemon.process.send_signal(signal.SIGSTOP)
    if not unnoticed:
        client.call("status")
    with bare(daemon) as file:
        daemon.process.send_signal(signal.SIGCONT)
        assert is_fresh(daemon, file)


def test_a_host_may_reopen_the_port_as_fast_as_it_can(daemon):
    for _ in range(300):
        with Host(daemon) as host:
            host.expect_nothing_more()
            host.write(b"\x27\x4e")
            host.expect(BEGUN)


def test_modes_that_a_host_leaves_behind_do_not_trip_the_next(daemon, client):
    with bare(daemon) as file:
        assert is_fresh(daemon, file)
        modes = termios.tcgetattr(file)
        modes[3] |= termios.ECHO | termios.ICANON
        termios.tcsetattr(file, termios.TCSANOW, modes)
        fcntl.ioctl(file, termios.TIOCEXCL)
    client.call("status")
    client.call("status")
    with bare(daemon) as file:
        assert is_fresh(daemon, file)


def test_hosts_that_only_write_and_leave_have_all_their_commands_carried_out(daemon, client):
    """Ready beforehand, and so many, that they get further ahead than the daemon will read."""
    letters = [put_picture(FRAMELESS, address, bytes(12288)) + put_block(ROCKER, block(address)) for address in range(1, 201)]
    for letter in letters:
        with bare(daemon) as file:
            file.write(letter)
    eventually(lambda: 200 in client.json("store list")["blocks"].get("rocker", []))
    stored = client.json("store list")
    assert stored["pictures"]["96x64-color"] == stored["blocks"]["rocker"] == list(range(1, 201))


def test_one_program_may_listen_while_others_write(daemon, client):
    with bare(daemon) as listener:
        assert is_fresh(daemon, listener)
        for _ in range(5):
            with bare(daemon) as writer:
                writer.write(VERSION)
            assert read(listener, len(IDENTITY)) == IDENTITY


def test_reports_to_a_host_that_does_not_read_are_bounded_and_dropped_whole(daemon, client):
    with Host(daemon) as host:
        host.write(get_picture(FRAMELESS, 1) * 8 + put_block(FRAMELESS, block(0x101)))
        eventually(lambda: client.json("store list")["blocks"].get("color"))
        for _ in range(60):
            for _ in range(100):
                client.send("goto one 257")
            for _ in range(100):
                client.reply()
        host.expect((BEGUN + b"FF" * 12288 + DONE) * 8 + BEGUN + DONE + b"\xff\1\1" * (16384 // 3))
        host.expect_nothing_more()


def test_a_host_that_reads_late_holds_nobody_up_and_loses_no_upload(daemon, client):
    with Host(daemon) as host:
        host.write(get_picture(FRAMELESS, 1) * 60 + bytes(36 << 10) + b"\x27\x4e03")
        eventually(lambda: sleeps(daemon))
        assert client.panel("one")["brightness"] == 15, "the queue is full, so the last command waits"
        host.expect((BEGUN + b"FF" * 12288 + DONE) * 60 + BEGUN + DONE)


def test_a_host_that_never_reads_is_still_obeyed(daemon, client):
    with Host(daemon) as host:
        host.write(get_block(ROCKER, 1) * 40000 + b"\x27\x4e03")
        eventually(lambda: client.panel("one")["brightness"] == 3)
        host.write(PING)
        host.timeout = .5
        reply, got = BEGUN + b"FF" * 16 + DONE, b"".join(iter(lambda: host.read(1 << 20), b"")).removesuffix(BEGUN)
        assert got == reply * (len(got) // len(reply)) and len(got) < 1.25 * (1 << 20)


def test_the_link_is_replaced_after_a_crash_and_removed_at_a_stop(daemon):
    daemon.kill()
    with Host(daemon.start()) as host:
        host.expect_nothing_more()
    daemon.stop()
    assert not list(daemon.dir.glob("kit*"))


@pytest.mark.parametrize("is_link", [False, True])
def test_the_link_replaces_nothing_else(is_link):
    with contextlib.closing(Daemon(config())) as daemon:
        (daemon.dir / ("notes" if is_link else "kit")).write_text("mine")
        if is_link:
            (daemon.dir / "kit").symlink_to("notes")
        done = subprocess.run(daemon.command, capture_output=True, text=True, timeout=PATIENCE)
        assert done.returncode == 1 and f"[kit] port: {daemon.dir}/kit exists" in done.stderr
        assert (daemon.dir / "kit").read_text() == "mine"


def test_a_reload_keeps_moves_or_closes_the_port(daemon, client):
    with Host(daemon) as host:
        daemon.reload(config(keys="port = {dir}/kit\ndialect = 2019\nswitch1 = two"))
        client.call("press one")
        client.call("press two")
        host.expect(b"\x81\xb1")
        host.write(put_block(FRAMELESS, block(7)) + b"\x27")
        host.expect(BEGUN + DONE + BEGUN)
        daemon.reload(config(keys="port = {dir}/other"))
    client.call("status")
    with Host(daemon, "other") as host:
        host.do(get_block(FRAMELESS, 7), data=digits(block(7)))
    daemon.reload(config(keys=""))
    client.call("status")
    assert not os.path.lexists(daemon.dir / "kit") and not os.path.lexists(daemon.dir / "other")


@contextlib.contextmanager
def plugged(daemon):
    """A pseudo-terminal of the test's stands in for the cable; gives its far end."""
    master, slave = os.openpty()
    (daemon.dir / "tty").symlink_to(os.ttyname(slave))
    with open(master, "r+b", buffering=0) as far, open(slave, "rb"):
        yield far
        (daemon.dir / "tty").unlink()


def test_a_device_may_come_late_vanish_and_return_with_one_log_line_each(start_daemon):
    daemon = start_daemon(config(keys="device = {dir}/tty"))
    for times in 1, 2:
        eventually(lambda: daemon.log().count("trying again") >= times)
        time.sleep(1.2)
        assert daemon.log().count("trying again") == times
        with plugged(daemon) as far:
            eventually(lambda: daemon.log().count("kit: serving") == times)
            modes = termios.tcgetattr(far)
            assert modes[4:6] == [termios.B115200] * 2
            assert modes[2] & (termios.CSIZE | termios.PARENB | termios.CSTOPB | termios.CRTSCTS) == termios.CS8
            assert is_fresh(daemon, far)
            far.write(b"\x27\x4e")
            assert read(far, 1) == BEGUN


def test_a_device_that_vanishes_is_noticed_even_with_both_queues_full(start_daemon):
    daemon = start_daemon(config(keys="device = {dir}/tty"))
    with plugged(daemon) as far:
        eventually(lambda: "kit: serving" in daemon.log())
        os.write(far.fileno(), get_picture(FRAMELESS, 1) * 60 + bytes(36 << 10))
        eventually(lambda: sleeps(daemon))
    eventually(lambda: "has gone" in daemon.log())


def test_a_device_that_is_there_at_the_start_hears_11(daemon):
    daemon.stop()
    daemon.write_config(config(keys="device = {dir}/tty"))
    with plugged(daemon) as far:
        daemon.start()
        assert read(far, 1) == READY
        assert is_fresh(daemon, far)
