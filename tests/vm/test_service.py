import json
import random
import sys

from PIL import Image

from guest import (BLUE, CONFIG, GREEN, KEY, KEY_SIZE, RED, SOCKET, WIRING, attempt, eventually, journal, panel,
                   press, restart, run, running, trace, unit)
from harness import Client, png
from wires import RESET, ROCKER_RESET, VCC, VDD

# Talks to the port as a kit's host would, and prints each byte that comes back.
KIT_HOST = """
import os, tty
port = os.open("/run/oledd/kit", os.O_RDWR | os.O_NOCTTY)
tty.setraw(port)
os.write(port, b"\\x01")
while True:
    print(os.read(port, 1).hex(), flush=True)
"""


def test_stopping_powers_down_in_order_and_starting_powers_up_in_order(service):
    changes = trace.mark()
    run("systemctl", "stop", "oledd")
    assert changes() == [(ROCKER_RESET, 0), (VCC, 0), (RESET, 0), (VDD, 0)]
    assert unit("Result") == "success"

    changes = trace.mark()
    restart()
    run("oledctl", "sync")
    assert changes() == [(VDD, 1), (RESET, 1), (VCC, 1), (ROCKER_RESET, 1)]


def test_a_png_sent_with_busctl_reaches_the_wire_pixel_for_pixel(service, users):
    colours = random.Random(1).choices([RED, GREEN, BLUE], k=KEY_SIZE[0] * KEY_SIZE[1])
    picture = Image.frombytes("RGB", KEY_SIZE, b"".join(map(bytes, colours)))
    data = png(picture)
    run("busctl", "call", *KEY, "ShowImage", "aya{sv}", len(data), *data, 0, user="member")
    eventually(lambda: trace.key_shows(picture))


def test_text_is_set_in_the_systems_fonts(service):
    # The built-in font has neither letter, and would draw the same box for both.
    pictures = []
    for letter in "ЖЯ":
        run("oledctl", "text", "key", letter)
        pictures.append(trace.now().key.picture().tobytes())
    assert pictures[0] != pictures[1]


def test_emoji_shaping_and_families_work_in_the_sandbox(service):
    def shown(*words):
        run("oledctl", "text", "key", *words)
        return trace.now().key.picture().convert("RGB")
    red, green, _ = shown("🔴").getpixel((32, 28))
    assert red > 200 and green < 100
    assert shown("Mic", "--font", "DejaVu Sans Mono").tobytes() != shown("Mic").tobytes()
    assert shown("אב").tobytes() == shown("\u202dבא").tobytes()
    assert shown("بب").tobytes() != shown("ب\u200cب").tobytes()
    assert "Fontconfig" not in journal()


def test_a_press_reaches_the_socket_and_moves_the_deck(deck):
    with Client(SOCKET) as client:
        client.call("subscribe")
        press()
        assert [client.event("press", "release", panel="key")["kind"] for _ in range(2)] == ["press", "release"]
    eventually(lambda: trace.key_shows(RED))


def test_a_member_of_the_group_can_use_the_kit_port(service, users):
    with running(sys.executable, "-c", KIT_HOST, user="member") as read_line:
        assert read_line() == "61\n"
        press()
        assert "81\n" in iter(read_line, "c1\n")


def test_a_reload_applies_a_setting_without_a_blink(service):
    run("oledctl", "fill", "key", "blue")
    changes, before = trace.mark(), unit("MainPID")
    CONFIG.write_text(WIRING.replace("[panel key]", "[panel key]\nbrightness = 3"))
    run("systemctl", "reload", "oledd")
    assert panel("key")["brightness"] == 3
    eventually(lambda: trace.now().key.seen[0x87] == [3] and trace.key_shows(BLUE))
    assert changes() == [] and unit("MainPID") == before


def test_a_reload_of_a_bad_file_fails_and_changes_nothing(service):
    run("oledctl", "fill", "key", "blue")
    CONFIG.write_text(WIRING.replace("switch = ", "swatch = "))
    assert attempt("systemctl", "reload", "oledd").returncode != 0
    eventually(lambda: "swatch" in journal())
    assert unit("ActiveState") == "active" and trace.key_shows(BLUE)


def test_a_bad_file_fails_the_start_once(service):
    CONFIG.write_text("[panel key]\n")
    assert attempt("systemctl", "restart", "oledd").returncode != 0
    assert (unit("ActiveState"), unit("NRestarts")) == ("failed", "0")
    assert trace.now().is_off()


def test_the_service_holds_a_delay_lock_for_system_sleep(service):
    def locks():
        return json.loads(run("busctl", "--json=short", "call", "org.freedesktop.login1", "/org/freedesktop/login1",
                              "org.freedesktop.login1.Manager", "ListInhibitors"))["data"][0]

    eventually(lambda: any((what, who, mode) == ("sleep", "oledd", "delay") for what, who, _, mode, *_ in locks()))
