"""A deck's values and page on the broker, and in Home Assistant."""
import contextlib
import json

import pytest

from bridge_harness import Site, need_module
from harness import board, eventually

STATES = "[page one]\n* = a\n[page two]\n* = a\n[state a]\n"
DECK = STATES + """
[value Volume]
range = -60..0
step = 0.5
unit = dB
default = -20

[value input]
choices = USB, Optical, Line

[value fine]
range = 0..1
step = 0.0001

[value note]

[value loud]
formula = volume > -6
"""


@pytest.fixture
def site(start_daemon, tmp_path):
    with contextlib.ExitStack() as stack:
        yield Site(stack, tmp_path)


def load(daemon, text):
    (deck := daemon.dir / "deck.ini").write_text(text)
    daemon.ctl("deck", "load", deck)


def entities(site):
    """By component and name."""
    return {(topic.split("/")[1], topic.split("/")[3]): json.loads(payload) for topic, payload in site.retained().items()
            if topic.startswith(("homeassistant/number/", "homeassistant/select/"))}


def deck_topics(site):
    return {topic: payload for topic, payload in site.retained().items()
            if topic.startswith("site/a/value/") or topic in ("site/a/page", "site/a/deck")}


def test_the_decks_values_and_page_are_retained_and_follow_every_change(site, daemon):
    daemon.client.call("set NOTE early")
    load(daemon, DECK)
    _, observer = site.online(daemon)
    assert [observer.latest[f"site/a/{leaf}"] for leaf in ["value/Volume", "value/note", "page"]] == ["-20", "early", "one"]
    assert json.loads(observer.latest["site/a/deck"]) == {"values": daemon.client.json("values")["declared"]}

    for request in ["set undeclared 1", "set volume -3", "set volume -4", r'set note "a \"b\"\n{c}"', "page two"]:
        daemon.client.call(request)
    observer.until("site/a/page", "two")
    assert observer.payloads("site/a/value/Volume") == ["-20", "-3", "-4"]
    assert observer.latest["site/a/value/note"] == 'a "b"\n{c}'
    assert observer.latest["site/a/value/loud"] == daemon.client.call("get loud").decode()
    daemon.client.call("unset note")
    observer.until("site/a/value/note", "")
    assert set(deck_topics(site)) == {"site/a/deck", "site/a/page", "site/a/value/Volume", "site/a/value/loud"}


def test_a_document_is_published_whole(site, daemon):
    load(daemon, STATES + "[value list]\nformat = json\n")
    _, observer = site.online(daemon)
    document = json.dumps(["x" * 100] * 500)
    daemon.client.call("set list", document.encode())
    assert observer.next("site/a/value/list") == document


def test_a_value_set_over_mqtt_keeps_to_its_range_and_its_choices(site, daemon):
    load(daemon, DECK)
    _, observer = site.online(daemon)
    for name, sent, taken in [("Volume", "12", "0"), ("Volume", "-99", "-60"), ("input", "Line", "Line")]:
        observer.publish(f"site/a/value/{name}/set", sent)
        observer.until(f"site/a/value/{name}", taken)
    before = daemon.client.json("values")["values"]
    for name, sent in [("Volume", "loud"), ("input", "Radio"), ("loud", "1")]:
        observer.publish(f"site/a/value/{name}/set", sent)
        assert json.loads(observer.next("site/a/error"))["topic"] == f"site/a/value/{name}/set"
    assert daemon.client.json("values")["values"] == before


def test_a_range_is_a_number_and_choices_are_a_select(site, daemon):
    load(daemon, DECK)
    _, observer = site.online(daemon)
    found = entities(site)
    assert set(found) == {("number", "Volume"), ("number", "fine"), ("select", "input")}
    number, select = found["number", "Volume"], found["select", "input"]
    assert [number[key] for key in ["name", "min", "max", "step", "unit_of_measurement"]] == ["Volume", -60, 0, 0.5, "dB"]
    assert found["number", "fine"]["step"] == 0.001
    assert select["options"] == ["USB", "Optical", "Line"]
    assert number["availability"] == [{"topic": "site/a/status"}]

    for entity, sent, shown in [(number, "0", "0"), (number, "-1.5", "-1.5"), (select, "Optical", "Optical"), (select, "", "None")]:
        observer.publish(entity["command_topic"], sent)
        template = need_module("jinja2").Template(entity["value_template"])
        assert template.render(value=observer.next(entity["state_topic"])) == shown


@pytest.mark.parametrize("while_running", [True, False])
def test_what_another_deck_lacks_is_removed_from_the_broker(site, daemon, while_running):
    load(daemon, DECK)
    bridge, _ = site.online(daemon)
    assert len(entities(site)) == 3
    if not while_running:
        bridge.close()
    load(daemon, "[state a]\npanel = key\n")
    if not while_running:
        site.bridge(daemon)
    eventually(lambda: not entities(site) and not deck_topics(site))


def test_the_entities_stay_while_the_daemon_is_away_and_the_values_are_fresh_after(site, daemon):
    load(daemon, DECK)
    daemon.client.call("set volume -5")
    _, observer = site.online(daemon)
    before = entities(site)
    daemon.restart()
    observer.until("site/a/status", "offline")
    observer.until("site/a/status", "online")
    assert observer.latest["site/a/value/Volume"] == "-20"
    assert entities(site) == before
    assert all(message.payload for message in observer.seen if message.topic.startswith("homeassistant/"))


def test_a_panel_called_value_keeps_its_topics(site, start_daemon):
    daemon = start_daemon(board(("value", "isc15anp4-30k", "")))
    load(daemon, STATES + "[value brightness]\nrange = 0..9\n")
    _, observer = site.online(daemon)
    daemon.client.call("set brightness 3")
    daemon.client.call("page two")
    observer.until("site/a/page", "two")
    assert observer.payloads("site/a/value/brightness") == ["15"]
    assert not entities(site)
