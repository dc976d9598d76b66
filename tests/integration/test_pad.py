"""The sixteen-key board of conf/: a decoder and a matrix, simulated at the pins."""
import time

import pytest

from harness import SOURCE, eventually, flat, same

PAD = (SOURCE / "conf/sixteen-keys.conf").read_text()


@pytest.fixture
def pad(start_daemon):
    return start_daemon(PAD.replace("position", "hold-after = never\ndebounce = 200ms\nposition"))


def test_each_key_shows_its_own_picture(pad):
    for i in range(16):
        pad.client.call(f"fill k{i + 1} #{i * 16:02x}0000")
    for i in range(16):
        assert same(pad.client.glass(f"k{i + 1}"), pad.client.snapshot(f"k{i + 1}"))
    assert not same(pad.client.glass("k16"), flat((64, 48), "black"))


def test_a_chord_with_chatter_is_one_press_and_one_release_for_each_key_and_then_the_daemon_sleeps(pad):
    client, chord = pad.subscribe(), ["k1", "k2", "k5", "k16"]
    for kind, moves in [("press", ("close", "open", "close")), ("release", ("open", "close", "open"))]:
        for key in chord:
            client.socket.sendall("".join(f"simulate {key} {move}\n" for move in moves).encode())
            for _ in moves:
                client.reply()
            assert client.event("press", "release", panel=key)["kind"] == kind
        time.sleep(.3)
        assert client.events_so_far("press", "release") == []
    eventually(pad.stays_asleep)


def test_a_reload_that_moves_a_key_cancels_it_and_the_new_place_works(pad):
    client = pad.subscribe()
    client.call("simulate k1 close")
    client.event("press")
    pad.reload(PAD.replace("pad:1,1", "here").replace("pad:4,4", "pad:1,1").replace("here", "pad:4,4"))
    assert client.event("release")["cancelled"] == "yes"
    client.call("simulate k16 close")
    assert client.event("press")["panel"] == "k16"
