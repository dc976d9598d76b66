"""Idle care of keys that programs keep updating."""
import itertools
import time

import pytest

from harness import board, eventually, same


@pytest.fixture
def start(start_daemon):
    return lambda keys: start_daemon(board(("key", "isc15anp4-30k", f"switch = SWITCH\n{keys}"))).client


def keep_sending(client, request, until):
    """@request may have a {} for a number that counts."""
    numbers = itertools.count()

    def send():
        client.call(request.format(next(numbers)))
        return client.panel("key")["idle"] == until
    eventually(send)


def test_a_clock_shifts_but_stays_bright_and_a_press_brings_it_home(start):
    client = start("shift-after = 1s\ndim-after = 1h")
    keep_sending(client, "text key {}", "shifted")
    client.call("text key 12")
    shifted = client.glass("key")
    client.call("press key")
    assert same(client.glass("key").crop((0, 0, 63, 48)), shifted.crop((1, 0, 64, 48)))


@pytest.mark.parametrize("request_", ["text key {} wake=no", "draw key line 0 0 9 {} wake=no", "text key same", "fill key red",
                                      "text key REC blink=1s", "draw key line 0 0 9 9"])
def test_quiet_or_identical_updates_let_a_key_dim_and_sleep(start, request_):
    client = start("dim-after = 500ms\noff-after = 1s")
    keep_sending(client, request_, "off")
    client.call(request_.format(1))
    assert client.panel("key")["idle"] == "off"
    client.call("text key news")
    assert client.panel("key")["idle"] != "off"


def test_dim_to_wears_a_key_as_that_brightness_does(start_daemon):
    client = start_daemon(board(("key", "isc15anp4-30k", "dim-after = 10ms\ndim-to = 3"),
                                ("low", "isc15anp4-30k", "brightness = 3"), ("own", "isc15anp4-30k", "dim-after = 10ms"))).client
    client.call("fill all white")
    eventually(lambda: client.panel("key")["idle"] == client.panel("own")["idle"] == "dimmed")
    for name in ("key", "low", "own"):
        client.call(f"life reset {name}")
    time.sleep(1)
    key, low, own = (life["worst"]["used_percent"] / life["hours_on"] for life in client.json("life")["panels"])
    assert key == pytest.approx(low, rel=.05) and key < own / 1.5
    assert client.panel("key")["brightness"] == 15
