"""Where the runner gets a deck's values from, and what it types and publishes."""
import contextlib
import json
import os
import socket
import subprocess
import time
from pathlib import Path

import pytest
from PIL import Image

import test_run
from bridge_harness import Site, need_program
from harness import PATIENCE, eventually
from test_run import KEY, RECIPES, until_value

run = test_run.run
HOSTILE = '$(touch hacked) `id` "}, "x": {"y\\ {note} %s'
# As a colour key shows them.
GOLD, DARK_RED = (255, 215, 0), (140, 0, 0)
DOCUMENT_BYTES_MAX = 64 * 1024


@pytest.fixture
def site(tmp_path):
    with contextlib.ExitStack() as stack:
        yield Site(stack, tmp_path)


def broker_of(site):
    return f"[mqtt]\nhost = 127.0.0.1:{site.broker.port}\n"


def value(client, name):
    return client.json("values")["values"].get(name)


def check(daemon, folder, text):
    (folder / "deck.ini").write_text(text)
    done = daemon.ctl("deck", "check", folder / "deck.ini", check=False)
    return done.returncode, done.stdout + done.stderr


def test_an_answer_counts_whatever_the_status_and_no_answer_is_none(daemon, client, run, tmp_path):
    events = daemon.subscribe("value")
    runner = run(daemon, KEY + "[value updates]\ncommand = echo >>done; cat list >copy || { echo; exit 1; }; grep -c . copy\nevery = 20ms\n")
    runner.done(2)
    (tmp_path / "list").write_text("")
    runner.done(len(runner.done(1)) + 5)
    (tmp_path / "list").write_text("one\n")
    assert [events.event("value").get("value") for _ in range(2)] == ["0", "1"]
    (tmp_path / "list").unlink()
    until_value(client, "updates", None)


def test_terminal_colours_and_tabs_are_plain_text_in_a_value_and_in_the_log(daemon, client, run, tmp_path):
    (tmp_path / "status").write_text("\033[1;32mup\033[0m\t3 days\n")
    runner = run(daemon, KEY + "run = cat status\n[value a]\nfile = status\n[value b]\ncommand = cat status\nevery = 1h\n")
    until_value(client, "a", "up 3 days")
    until_value(client, "b", "up 3 days")
    client.call("press key")
    runner.until("deck.ini:4: up 3 days\n")


def test_a_tilde_is_home(daemon, client, run, tmp_path, monkeypatch):
    home = tmp_path / "home"
    home.mkdir()
    monkeypatch.setenv("HOME", str(home))
    Image.new("RGB", (64, 48), "red").save(home / "Red.png")
    (home / "note").write_text("here\n")
    run(daemon, KEY + "image = ~/red.png\n[value note]\nfile = ~/note\n[value disk]\nsystem = disk ~\n")
    until_value(client, "note", "here")
    assert eventually(lambda: value(client, "disk")) and client.glass("key").getpixel((32, 24)) == (255, 0, 0)


def test_the_systems_figures_are_those_of_its_own_tools(daemon, client, run):
    runner = run(daemon, KEY + "".join(f"[value {name}]\nsystem = {name}\n" for name in ("hostname", "uptime", "load", "disk"))
                 + "[value gone]\nsystem = disk no such place\n")
    until_value(client, "hostname", socket.gethostname())
    eventually(lambda: value(client, "uptime") == str(int(time.clock_gettime(time.CLOCK_BOOTTIME))))
    eventually(lambda: value(client, "load") == f"{os.getloadavg()[0]:.2f}")
    eventually(lambda: f"{value(client, 'disk')}%" == subprocess.check_output(["df", "--output=pcent", "/"], text=True).split()[1])
    runner.until("no such place: No such file")


def test_a_value_follows_its_topic_and_is_unset_while_the_broker_is_away(daemon, client, site, run):
    observer = site.observe()
    observer.publish("hall/Front Door", "open", retain=True)
    observer.catch_up()
    runner = run(daemon, broker_of(site) + KEY + "[value door]\nmqtt = hall/Front Door\n[value power]\nmqtt = watts\nscale = 0.001\n")
    until_value(client, "door", "open")
    observer.publish("watts", "1500\r\n")
    until_value(client, "power", "1.5")
    observer.publish("hall/Front Door", "", retain=True)
    until_value(client, "door", None)

    site.broker.close()
    until_value(client, "power", None)
    site.broker.start()
    site.observe().publish("hall/Front Door", "shut", retain=True)
    until_value(client, "door", "shut")
    assert runner.log().count("lost the broker") == 1 and runner.log().count("connected to the broker") == 2
    daemon.restart()
    until_value(daemon.client, "door", "shut")


def test_a_saved_deck_keeps_the_connection_and_what_it_has_heard(daemon, client, site, run):
    deck = broker_of(site) + KEY + "[value a]\nmqtt = a\n"
    observer = site.observe()
    observer.publish("a", "retained", retain=True)
    observer.publish("b", "retained", retain=True)
    runner = run(daemon, deck)
    until_value(client, "a", "retained")
    observer.publish("a", "later")
    until_value(client, "a", "later")
    runner.deck.write_text(deck + "[value b]\nmqtt = b\n")
    until_value(client, "b", "retained")
    assert value(client, "a") == "later" and runner.log().count("connected to the broker") == 1
    runner.deck.write_text(deck.replace(f":{site.broker.port}", f":{site.broker.secure_port}"))
    runner.until("cannot connect")
    until_value(client, "a", None)


def test_every_trigger_publishes_in_order_from_the_start_to_the_stop(daemon, client, site, run):
    observer = site.observe()
    lines = "".join(f'publish{ending} = "a b/c" {ending or "press"} ; a comment\n' for ending in (".enter", "", "-release", ".finally"))
    runner = run(daemon, broker_of(site) + "[value echo]\nmqtt = a b/c\n" + KEY + lines)
    observer.until("a b/c", ".enter")
    client.call("press key")
    until_value(client, "echo", ".finally")
    client.call("press key hold=yes")
    until_value(client, "echo", "press")
    runner.close()
    assert [observer.next("a b/c") for _ in range(5)] == ["press", "-release", ".finally", "press", ".finally"]


def test_a_broker_that_never_answers_holds_up_neither_a_press_nor_a_stop(daemon, client, run):
    with socket.create_server(("127.0.0.1", 0), backlog=0) as server, socket.create_connection(server.getsockname()):
        runner = run(daemon, f"[mqtt]\nhost = 127.0.0.1:{server.getsockname()[1]}\n" + KEY + "publish = a b\nrun = echo ran >>done\n")
        client.call("press key")
        assert runner.done(1) == ["ran"]
        runner.close()
    assert "deck.ini:6: the message is dropped" in runner.log()


@pytest.mark.soak
def test_a_press_is_not_published_long_after(daemon, client, site, run):
    site.broker.close()
    runner = run(daemon, broker_of(site) + "[value v]\nmqtt = v\n" + KEY + "publish = v stale\n")
    client.call("press key")
    runner.until("the message is dropped")
    events = daemon.subscribe("value")
    site.broker.start()
    site.observe().publish("v", "fresh", retain=True)
    assert events.event("value")["value"] == "fresh"


def test_a_password_comes_from_its_file(daemon, client, run, tmp_path):
    subprocess.run([need_program("mosquitto_passwd"), "-c", "-b", tmp_path / "users", "pad", "s3cret"], check=True)
    with contextlib.ExitStack() as stack:
        site = Site(stack, tmp_path, f"password_file {tmp_path}/users")
        site.observe().publish("v", "in", retain=True)
        deck = f"[mqtt]\nhost = 127.0.0.1:{site.broker.secure_port}\nusername = pad\npassword-file = secret\n[value v]\nmqtt = v\n" + KEY
        runner = run(daemon, deck, wait=False)
        assert runner.process.wait(PATIENCE) == 1 and "secret: No such file" in runner.log()
        (tmp_path / "secret").write_text("wrong\n")
        runner = run(daemon, deck).until("Not authorized")
        (tmp_path / "secret").write_text("s3cret\r\n")
        runner.deck.write_text(deck)
        until_value(client, "v", "in")
        assert "s3cret" not in runner.log()


@pytest.mark.parametrize("lines, why", [
    ("publish = a b\n", ':4: name the broker with "host'),
    ("[mqtt]\nhost = mqtt://h\n", '"mqtt://h" is not HOST:PORT'),
    ("[mqtt]\nhost = h\npassword = s3cret\n", "password-file"),
    ("[mqtt]\nhost = h\npassword-file = p\n", "password-file needs username"),
    ("[mqtt]\nhost = h\nbroker = i\n", ":6: broker was already given"),
    ("publish = a/{v} b\n[value v]\n[mqtt]\nhost = h\n", ":4: publish: a topic takes no values"),
    ("[value v]\nmqtt = a/+\n[mqtt]\nhost = h\n", ":5: mqtt: a topic here has no + or #"),
    ('publish = "a b c\n', "no closing quote"),
    ('publish = a {"state": "ON"\n', "begins as JSON, but is not"),
    ("publish = a/b x{=v + w}\n[value v]\n", ':4:22: '),
    ("[value v]\nsystem = load 5\n", "only disk takes a path"),
    ("type = Grüße\n", ':4: the keyboard layout "us" has no "ü" (U+00FC); name yours'),
    ("type-hold = Grüße, 你\n[setup]\nkeyboard-layout = DE\n", ':4: the keyboard layout "de" has no "你"'),
    ("type = ü\nkey = ctrl+-\n[setup]\nkeyboard-layout = german\n", ':7: there is no keyboard layout "german"'),
    ("key = ctrl+c, ctrl+vee\n", ':4: there is no key "vee"'),
])
def test_a_mistake_is_named_once(daemon, tmp_path, lines, why):
    status, said = check(daemon, tmp_path, KEY + lines)
    assert status != 0 and why in said and "1 error" in said and "s3cret" not in said


def test_the_key_next_is_taken_with_the_name_of_the_next_track(daemon, tmp_path):
    status, said = check(daemon, tmp_path, KEY + "key = next\n")
    assert status == 0 and "nextsong" in said


def test_no_example_types_the_key_that_opens_gnomes_settings():
    assert not [path for path in Path(RECIPES).glob("*/deck.ini") if "F13" in path.read_text()]


@pytest.mark.parametrize("text, why", [(None, "a value in it is not set"), ("a\\nb", "would press Enter"), ("é", 'has no "é"')])
def test_a_value_that_is_not_plain_text_for_the_layout_types_nothing(daemon, client, run, text, why):
    runner = run(daemon, "[value v]\n" + KEY + "type = x{v}\n")
    if text:
        client.call(f'set v "{text}"')
    client.call("press key")
    assert why in runner.until("deck.ini:5: nothing is typed").log()


def test_a_value_stays_text_from_a_topic_to_a_command_and_a_payload(daemon, client, site, run, tmp_path):
    observer = site.observe()
    observer.publish("in", HOSTILE, retain=True)
    runner = run(daemon, broker_of(site) + "[value note]\nmqtt = in\n[value level]\n" + KEY +
                 'run = printf "%s\\n" "$OLEDD_VALUE_NOTE" >>done\npublish-release = plain [note] {note}\n'
                 'publish = json {"quoted": "a ; {note}", "bare": {note}, "level": {level}}\n')
    until_value(client, "note", HOSTILE)
    client.call("press key")
    assert observer.next("plain") == f"[note] {HOSTILE}" and "json" not in observer.latest
    runner.until("nothing is published: a value in it is not set")
    client.call("set level 7")
    client.call("press key")
    assert json.loads(observer.next("json")) == {"quoted": f"a ; {HOSTILE}", "bare": HOSTILE, "level": 7}
    assert runner.done(2) == [HOSTILE] * 2 and not (tmp_path / "hacked").exists()


def test_a_change_is_published_but_not_what_the_topic_itself_reports(daemon, client, site, run):
    observer = site.observe()
    observer.publish("level", "5", retain=True)
    run(daemon, broker_of(site) + "[value level]\nmqtt = level\npublish-change = level/set {level}\n" + KEY + "set = level += 1\n")
    until_value(client, "level", "5")
    for _ in range(200):
        client.call("press key")
    observer.until("level/set", "205")
    sent = [int(payload) for payload in observer.payloads("level/set")]
    assert sent == sorted(sent) and sent[0] > 5
    observer.publish("level", "9")
    until_value(client, "level", "9")
    client.call("press key")
    while (payload := observer.next("level/set")) == "205":
        pass
    assert payload == "10"


@pytest.mark.parametrize("source", ["file = doc\nevery = 20ms", "command = cat doc\nevery = 20ms",
                                    "command = while sleep .02; do tr '\\n' ' ' <doc; echo; done", "mqtt = doc"],
                         ids=["file", "command", "stream", "mqtt"])
def test_a_document_is_taken_whole_up_to_its_limit(daemon, client, site, run, tmp_path, source):
    def give(number, size):
        text = f'{{\n\t"pad": "%s",\n\t"n": {number}\n}}'
        text %= "x" * (size - len(text) + 2)
        (tmp_path / "new").write_text(text)
        (tmp_path / "new").rename(tmp_path / "doc")
        observer.publish("doc", text, retain=True)

    observer = site.observe()
    give(1, 100)
    runner = run(daemon, broker_of(site) + KEY + f"[value doc]\nformat = json\n{source}\n[value n]\nformula = doc.n\n")
    until_value(client, "n", "1")
    give(2, DOCUMENT_BYTES_MAX)
    until_value(client, "n", "2")
    give(3, DOCUMENT_BYTES_MAX + 1)
    until_value(client, "doc", None)
    give(4, 10 * DOCUMENT_BYTES_MAX)
    time.sleep(.2)
    give(5, 100)
    until_value(client, "n", "5")
    assert runner.log().count("more than 64 KiB") == 1


def test_lines_are_a_list_however_they_end(daemon, client, run):
    run(daemon, KEY + "[value list]\nformat = lines\ncommand = printf 'a\\tb\\r\\n\\033[1mc\\033[m\\nd\\n'\nevery = 1h\n"
                      '[value joined]\nformula = join(list, "|")\n')
    until_value(client, "joined", "a b|c|d")


@pytest.mark.parametrize("hour, brightness", [(12, 15), (23, 2), (3, 2)])
def test_the_home_recipe_switches_lights_sets_the_heating_and_dims_at_night(start_daemon, site, run, hour, brightness):
    text = (RECIPES / "home/deck.ini").read_text()
    assert len(text.splitlines()) < 50
    minutes = (int(time.time()) // 60 - 60 * hour - 30) % (24 * 60)
    daemon = start_daemon(env={"TZ": f"XXX{minutes // 60}:{minutes % 60:02}"})
    client, observer = daemon.client, site.observe()

    def shows(panel, color):
        eventually(lambda: color in client.glass(panel).getdata())

    observer.publish("zigbee2mqtt/Kitchen", '{"brightness": 254, "state": "ON"}', retain=True)
    observer.publish("heating/target", "29", retain=True)
    run(daemon, text.replace("localhost", f"127.0.0.1:{site.broker.port}").replace("../..", str(RECIPES.parent)))
    until_value(client, "target", "29")
    eventually(lambda: client.panel("key")["brightness"] == brightness)
    client.call("press frameless")
    assert json.loads(observer.next("zigbee2mqtt/Hall/set")) == {"state": "TOGGLE"}
    for switch in ("top", "top", "top", "bottom", "bottom", "bottom"):
        client.call(f"press rocker {switch}")
    observer.until("heating/target/set", "28.5")

    if brightness == 15:
        shows("key", GOLD)
        shows("frameless", DARK_RED)
        observer.publish("zigbee2mqtt/Hall", '{"state": "ON"}')
        shows("frameless", GOLD)
        site.broker.close()
        shows("key", DARK_RED)


def test_a_reading_from_before_a_change_does_not_undo_it_and_none_causes_one(daemon, client, run, tmp_path):
    (tmp_path / "level").write_text("5\n")
    runner = run(daemon, "[value level]\ncommand = old=$(cat level); sleep .05; echo $old\nevery = 10ms\n"
                         'run-change = sleep .1; echo $OLEDD_VALUE_LEVEL >new; mv new level; cat level >>done\n' + KEY + "set = level += 1\n")
    until_value(client, "level", "5")
    events = daemon.subscribe("value")
    client.call("press key")
    assert runner.done(1) == ["6"]
    (tmp_path / "other").write_text("9\n")
    (tmp_path / "other").rename(tmp_path / "level")
    assert [events.event("value")["value"] for _ in range(2)] == ["6", "9"]
    client.call("press key")
    assert runner.done(2) == ["6", "10"]
    runner.deck.write_text(runner.deck.read_text().replace("10ms", "20ms"))
    runner.until("running", 2)
    assert [events.event("value").get("value") for _ in range(3)] == ["10", None, "10"]
    client.call("press key")
    assert runner.done(3) == ["6", "10", "11"]
