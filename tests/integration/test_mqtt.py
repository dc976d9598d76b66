"""oledd-mqtt, with a real broker."""
import base64
import contextlib
import json
import signal
import socket
import subprocess
import threading
import time

import pytest

from bridge_harness import Site, load_toggle_deck, middle, need, picture_file
from harness import PATIENCE, SIZES, eventually, noise, png, program, same

RED, BLUE = (255, 0, 0), (0, 0, 255)


@pytest.fixture
def site(start_daemon, tmp_path):
    """Asks for start_daemon so that the bridges end before their daemons."""
    with contextlib.ExitStack() as stack:
        yield Site(stack, tmp_path)


def round_trip(observer, prefix="site/a", level="7"):
    """Returns once the bridge has dealt with all that was published for "key"."""
    observer.publish(f"{prefix}/key/brightness/set", level)
    observer.until(f"{prefix}/key/brightness", level)


def kinds(observer, topic):
    return [json.loads(payload)["event_type"] for payload in observer.payloads(topic)]


def test_two_boards_are_driven_across_a_restart_of_the_broker(site, start_daemon):
    a, b = start_daemon(), start_daemon()
    bridge, _ = site.online(a)
    _, observer = site.online(b, prefix="site/b")
    observer.publish("site/a/key/image/set", png(noise(SIZES["key"])))
    observer.publish("site/b/key/fill/set", "blue")
    eventually(lambda: same(a.client.snapshot("key"), noise(SIZES["key"])) and middle(b.client, "key") == BLUE)
    b.client.call("press rocker top")
    event = json.loads(observer.next("site/b/rocker/event"))
    assert event.pop("time") > 0 and event == {"event_type": "press", "panel": "rocker", "switch": "top"}

    site.broker.close()
    observer.close()
    eventually(lambda: "lost the broker" in bridge.log())
    # Stopped, so that the observer is there before anything could be replayed.
    bridge.process.send_signal(signal.SIGSTOP)
    a.client.call("press key")
    a.client.call("brightness key 4")
    site.broker.start()
    observer = site.observe()
    bridge.process.send_signal(signal.SIGCONT)

    for prefix, level in [("site/a", "4"), ("site/b", "15")]:
        observer.until(f"{prefix}/status", "online")
        assert observer.latest[f"{prefix}/key/brightness"] == level
    observer.publish("site/b/key/fill/set", "red")
    eventually(lambda: middle(b.client, "key") == RED)
    a.client.call("press frameless")
    observer.next("site/a/frameless/event")
    assert observer.payloads("site/a/key/event") == []
    assert same(a.client.snapshot("key"), noise(SIZES["key"]))


def test_settings_and_states_go_both_ways_and_events_are_not_retained(site, daemon):
    load_toggle_deck(daemon)
    _, observer = site.online(daemon)
    for leaf, payload, value in [("brightness", " 3\n", "3"), ("power", "DIM", "dim"), ("state", "muted\r\n", "muted")]:
        observer.publish(f"site/a/key/{leaf}/set", payload)
        observer.until(f"site/a/key/{leaf}", value)
        assert str(daemon.client.panel("key")[leaf]) == value
    daemon.client.call("press key")
    observer.until("site/a/key/state", "live")
    retained = site.retained()
    assert json.loads(retained.pop("site/a/key/info"))["width"] == 64
    assert {topic: value for topic, value in retained.items() if topic.startswith("site/a/key/")} == {
        "site/a/key/brightness": "3", "site/a/key/power": "dim", "site/a/key/state": "live", "site/a/key/availability": "online"}
    observer.publish("site/a/key/fill/set", "red")
    observer.until("site/a/key/state", "")


def test_the_prefix_is_the_host_name_by_default(site, daemon):
    site.bridge(daemon, prefix=None)
    site.observe().until(f"oledd/{socket.gethostname()}/status", "online")


@pytest.mark.parametrize("text", ['{"text": "x"}', '" color=red\npower key off', "size=4", "Grüße", ""])
def test_a_text_payload_stays_text(site, daemon, text):
    daemon.client.call("text key " + json.dumps(text, ensure_ascii=False))
    expected = daemon.client.snapshot("key")
    daemon.client.call("fill key blue")
    _, observer = site.online(daemon)
    observer.publish("site/a/key/text/set", text)
    round_trip(observer)
    assert same(daemon.client.snapshot("key"), expected)


def test_commands_keep_their_order_behind_a_slow_picture(site, daemon):
    _, observer = site.online(daemon)
    observer.publish("site/a/key/image/set", picture_file("JPEG", RED, size=(3000, 2000)))
    observer.publish("site/a/key/fill/set", "blue")
    observer.publish("site/a/frameless/image/set", picture_file("BMP", RED))
    round_trip(observer)
    eventually(lambda: middle(daemon.client, "frameless") == RED)
    assert middle(daemon.client, "key") == BLUE


def test_a_face_has_colours_a_meter_an_icon_and_a_layer(site, daemon):
    client, icon = daemon.client, picture_file("PNG", "blue")
    client.call("text key 21.5 color=gold bold=yes bar=42.5 layout=below", icon)
    expected = client.snapshot("key")
    client.call("fill key red")
    _, observer = site.online(daemon)
    observer.publish("site/a/key/face/set", json.dumps({
        "text": 21.5, "color": "gold", "bold": True, "bar": 42.5, "layout": "below", "layer": 3, "blink": None,
        "icon": base64.b64encode(icon).decode()}))
    eventually(lambda: same(client.snapshot("key"), expected))
    observer.publish("site/a/key/clear/set", "3")
    eventually(lambda: middle(client, "key") == RED)
    observer.publish("site/a/key/face/set", json.dumps({"icon": '<svg viewBox="0 0 1 1"><path d="M0 0h1v1H0z" fill="blue"/></svg>'}))
    eventually(lambda: middle(client, "key") == BLUE)
    observer.publish("site/a/key/face/set", json.dumps({
        "icon": base64.urlsafe_b64encode(picture_file("GIF", "lime", "red", duration=50)).decode()}))
    eventually(lambda: middle(client, "key") == RED)


def test_a_retained_value_outlives_the_bridge_and_the_daemon_and_a_page_is_a_command(site, daemon):
    def value():
        return daemon.client.json("values")["values"].get("temp")
    (daemon.dir / "pages.ini").write_text("[page one]\nkey = a\n[page two]\nkey = a\n[state a]\n")
    daemon.ctl("deck", "load", daemon.dir / "pages.ini")
    bridge, observer = site.online(daemon)
    observer.publish("site/a/value/temp/set", "21.5", retain=True)
    eventually(lambda: value() == "21.5")
    daemon.restart()
    eventually(lambda: value() == "21.5")
    observer.publish("site/a/page/set", "two")
    eventually(lambda: daemon.client.call("page") == b"two")
    bridge.close()
    daemon.client.call("unset temp")
    _, observer = site.online(daemon)
    eventually(lambda: value() == "21.5")
    observer.publish("site/a/value/temp/set", "")
    eventually(lambda: value() is None)


def test_as_many_retained_values_as_the_daemon_holds_all_arrive(site, daemon):
    values = {f"v{i}": f"{i}\uffff" for i in range(512)}
    (deck := daemon.dir / "deck.ini").write_text("".join(f"[value v{i}]\n" for i in range(256)) + "[start]\nkey = a\n[state a]\n")
    daemon.ctl("deck", "load", deck)
    observer = site.observe()
    for name, text in values.items():
        observer.publish(f"site/a/value/{name}/set", text, retain=True)
    observer.catch_up()
    bridge, _ = site.online(daemon)
    eventually(lambda: daemon.client.json("values")["values"] == values or "/set" in bridge.log())
    assert "/set" not in bridge.log()


def test_an_event_has_the_fields_that_it_has_on_the_socket(site, daemon):
    (deck := daemon.dir / "deck.ini").write_text("[page 7]\nkey = yes\n[state yes]\n")
    daemon.ctl("deck", "load", deck)
    _, observer = site.online(daemon)
    events = daemon.subscribe()
    daemon.client.call("fill key red layer=3")
    daemon.client.call("pause")
    with daemon.connect() as holder:
        holder.call("press key hold=yes")
    for kind, more in [("press", {}), ("release", {"cancelled": True})]:
        told = events.event(kind)
        while (published := json.loads(observer.next("site/a/key/event")))["event_type"] != kind:
            pass
        assert published.keys() - {"event_type"} == told.keys() - {"kind", "seq"}
        assert published.items() >= {"state": "yes", "page": "7", "layer": 3, "time": int(told["time"]), **more}.items()
        assert published["paused"] is True


def test_a_bad_page_or_value_is_reported_under_its_own_topic(site, daemon):
    _, observer = site.online(daemon)
    for leaf, payload, code in [("page", "nowhere", "UnknownState"), ("value/a b", "1", "InvalidArgument"),
                                ("value/temp", "1" * 1025, "TooLarge")]:
        observer.publish(f"site/a/{leaf}/set", payload)
        report = json.loads(observer.next("site/a/error"))
        assert (report["topic"], report["code"]) == (f"site/a/{leaf}/set", code)
    assert daemon.client.json("values")["values"] == {}


def test_a_face_with_a_time_gives_its_layer_back(site, daemon):
    _, observer = site.online(daemon)
    events = daemon.subscribe()
    observer.publish("site/a/key/face/set", '{"text": "DOOR", "layer": 5, "for": "300ms"}')
    assert [events.event("status", panel="key")["layers"] for _ in range(2)] == ["0,5", "0"]


def test_a_bad_payload_is_reported_and_changes_nothing(site, daemon):
    bridge, observer = site.online(daemon)
    daemon.client.call("fill key blue")
    for leaf, payload, code in [
        ("key/image", b"not a picture", "BadPicture"),
        ("key/image", png(noise(SIZES["key"]))[:-30], "BadPicture"),
        ("key/image", bytes((32 << 20) + 1), "TooLarge"),
        ("key/text", b"caf\xe9", "InvalidArgument"),
        ("key/text", b"a" * 9000, "TooLarge"),
        ("key/fill", b"red\0ish", "InvalidArgument"),
        ("key/fill", b'"\nforged line', "InvalidArgument"),
        ("key/brightness", b"", "InvalidArgument"),
        ("key/brightness", b"255", "InvalidArgument"),
        ("key/power", b"off now", "InvalidArgument"),
        ("key/face", b'{"text": "a"', "InvalidArgument"),
        ("key/face", b'["a"]', "InvalidArgument"),
        ("key/face", b'{"text": "a\\u0000b"}', "InvalidArgument"),
        ("key/face", b'{"colr": "red"}', "InvalidArgument"),
        ("key/face", b'{"icon": "/etc/mic.png"}', "InvalidArgument"),
        ("key/face", b'{"icon": "AAAA"}', "BadPicture"),
        ("key/clear", b"10", "InvalidArgument"),
        ("key/state", b"nowhere", "UnknownState"),
        ("key/colour", b"red", "InvalidArgument"),
        ("nobody/fill", b"red", "UnknownPanel"),
        ("key red/fill", b"red", "UnknownPanel"),
    ]:
        observer.publish(f"site/a/{leaf}/set", payload)
        report = json.loads(observer.next("site/a/error"))
        assert (report["topic"], report["code"]) == (f"site/a/{leaf}/set", code)
        assert f"{report['topic']}: {report['message']}" in bridge.log()
    panel = daemon.client.panel("key")
    assert (middle(daemon.client, "key"), panel["brightness"], panel["power"]) == (BLUE, 15, "on")
    assert "\nforged" not in bridge.log()


def test_a_retained_command_acts_only_when_it_is_published(site, daemon):
    daemon.client.call("fill key blue")
    observer = site.observe()
    observer.publish("site/a/key/text/set", "stale", retain=True)
    observer.catch_up()
    _, observer = site.online(daemon)
    observer.publish("site/a/key/text/set", "", retain=True)
    observer.publish("site/a/key/power/set", "dim", retain=True)
    observer.until("site/a/key/power", "dim")
    assert daemon.client.snapshot("key").getcolors() == [(64 * 48, BLUE)]


def test_a_flood_is_thinned_and_its_last_word_is_heard(site, daemon):
    bridge, observer = site.online(daemon)
    daemon.process.send_signal(signal.SIGSTOP)
    try:
        observer.publish("site/a/rocker/power/set", "dim")
        for _ in range(2000):
            observer.publish("site/a/key/fill/set", "red")
        observer.publish("site/a/key/fill/set", "blue")
        while "more messages failed" not in observer.next("site/a/error"):
            pass
    finally:
        daemon.process.send_signal(signal.SIGCONT)
    round_trip(observer)
    observer.until("site/a/rocker/power", "dim")
    assert middle(daemon.client, "key") == BLUE
    assert len(bridge.log().splitlines()) < 1000


def test_a_press_that_is_late_is_not_published(site, daemon):
    bridge, observer = site.online(daemon)
    bridge.process.send_signal(signal.SIGSTOP)
    daemon.client.call("press key")
    time.sleep(2.1)
    bridge.process.send_signal(signal.SIGCONT)
    round_trip(observer)
    assert observer.payloads("site/a/key/event") == []
    daemon.client.call("press key")
    round_trip(observer, level="8")
    assert kinds(observer, "site/a/key/event") == ["press", "release"]


@pytest.mark.parametrize("end", ["kill", "close"])
def test_the_status_is_offline_however_the_bridge_ends(site, daemon, end):
    bridge, observer = site.online(daemon)
    getattr(bridge, end)()
    observer.until("site/a/status", "offline")
    assert site.retained()["site/a/status"] == "offline"


def test_the_status_follows_the_daemon_and_nothing_waits_for_its_return(site, daemon):
    daemon.stop()
    observer = site.observe()
    site.bridge(daemon)
    for _ in range(2):
        observer.until("site/a/status", "offline")
        observer.publish("site/a/key/power/set", "off")
        assert json.loads(observer.next("site/a/error"))["code"] == "Offline"
        daemon.start()
        observer.until("site/a/status", "online")
        round_trip(observer)
        assert daemon.client.panel("key")["power"] == "on"
        daemon.stop()


def test_an_offline_panel_is_unavailable_with_its_reason(site, daemon):
    _, observer = site.online(daemon)
    daemon.client.call("simulate display unplug")
    daemon.client.call("fill display red")
    observer.until("site/a/display/availability", "offline")
    assert json.loads(observer.latest["site/a/display/info"])["reason"]


def test_attempts_back_off_and_a_lasting_failure_is_logged_once(site, daemon):
    with socket.create_server(("127.0.0.1", 0)) as server:
        server.settimeout(PATIENCE)
        started = time.monotonic()
        bridge = site.bridge(daemon, "--broker", f"127.0.0.1:{server.getsockname()[1]}")
        for _ in range(4):
            with server.accept()[0] as connection:
                connection.recv(4096)
        assert time.monotonic() - started > .75 * (.25 + .5 + 1)
        bridge.close()
    assert bridge.log().count("cannot connect to the broker") == 1


def copy(source, sink):
    with contextlib.suppress(OSError):
        while data := source.recv(65536):
            sink.sendall(data)


def test_a_broker_without_mqtt_5_is_spoken_to_in_3_1_1(site, daemon):
    observer = site.observe()
    observer.publish("site/a/key/power/set", "off", retain=True)
    observer.catch_up()
    with socket.create_server(("127.0.0.1", 0)) as server:
        server.settimeout(PATIENCE)
        bridge = site.bridge(daemon, "--broker", f"127.0.0.1:{server.getsockname()[1]}")
        with server.accept()[0] as refused:
            assert b"MQTT\x05" in refused.recv(4096)
            refused.sendall(b"\x20\x02\x00\x01")
        with server.accept()[0] as near, socket.create_connection(("127.0.0.1", site.broker.port)) as far:
            assert b"MQTT\x04" in near.recv(4096, socket.MSG_PEEK)
            for ends in [(near, far), (far, near)]:
                threading.Thread(target=copy, args=ends, daemon=True).start()
            observer.until("site/a/status", "online")
            round_trip(observer)
            bridge.close()
    assert daemon.client.panel("key")["power"] == "on"


@pytest.mark.parametrize("arguments, status, words", [
    (["--broker", "mqtt://127.0.0.1"], 2, "HOST:PORT"),
    (["--prefix", "site/#"], 2, "no prefix"),
    (["--prefix", "site/"], 2, "no prefix"),
    (["--username", "panel", "--password", "sesame"], 2, "--password-file"),
    (["--password-file", "/dev/null"], 2, "--username"),
    (["--username", "panel", "--password-file", "/dev/null"], 1, "one line"),
    (["--ca-file", "/nonexistent/ca.pem"], 1, "/nonexistent/ca.pem"),
])
def test_a_start_that_cannot_work_says_why(site, arguments, status, words):
    done = subprocess.run([need(program("oledd-mqtt"), "oledd-mqtt"), "--socket", site.dir / "socket", "--broker",
                           f"127.0.0.1:{site.broker.port}", *arguments], capture_output=True, text=True, timeout=PATIENCE)
    assert done.returncode == status and words in done.stderr and "sesame" not in done.stderr
