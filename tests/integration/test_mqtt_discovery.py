"""What oledd-mqtt tells Home Assistant, used as Home Assistant documents."""
import contextlib
import json
import re

import pytest

from bridge_harness import Site, middle, need_module
from harness import SIZES, SOURCE, board, eventually, same, with_switches

KEY, DISPLAY = "isc15anp4-30k", "isc01p-30k"


@pytest.fixture
def site(start_daemon, tmp_path):
    with contextlib.ExitStack() as stack:
        yield Site(stack, tmp_path)


def configs(site):
    """By component, node and object."""
    found = {}
    for topic, payload in site.retained().items():
        if topic.startswith("homeassistant/"):
            found[re.fullmatch(r"homeassistant/(\w+)/([\w-]+)/([\w-]+)/config", topic, re.ASCII).groups()] = json.loads(payload)
    return found


def entities(site):
    return {(component, panel): config for (component, _, panel), config in configs(site).items()}


def render(template, **variables):
    environment = need_module("jinja2").Environment()
    environment.filters["to_json"] = json.dumps
    return environment.from_string(template).render(**variables)


def test_each_panel_has_the_entities_that_fit_it(site, daemon):
    site.online(daemon)
    found, retained = entities(site), site.retained()
    assert set(found) == {*((kind, name) for kind in ["light", "text"] for name in SIZES),
                          *(("event", name) for name in ["key", "frameless", "rocker"])}
    assert {name for (_, name), config in found.items() if "rgb_command_topic" in config} == {"key", "frameless", "display"}
    for config in found.values():
        assert config["availability_mode"] == "all"
        assert [retained[each["topic"]] for each in config["availability"]] == ["online", "online"]


def test_the_entities_work_through_their_own_topics_and_templates(site, daemon):
    _, observer = site.online(daemon)
    light, text, event = (entities(site)[kind, "key"] for kind in ["light", "text", "event"])

    for sent, shown in [(light["payload_off"], light["payload_off"]), ("dim", light["payload_on"]),
                        ("standby", light["payload_off"]), (light["payload_on"], light["payload_on"])]:
        observer.publish(light["command_topic"], sent)
        assert render(light["state_value_template"], value=observer.next(light["state_topic"])) == shown
    for sent, shown in [(0, "1"), (light["brightness_scale"], "15")]:
        observer.publish(light["brightness_command_topic"], sent)
        assert render(light["brightness_value_template"], value=observer.next(light["brightness_state_topic"])) == shown
    observer.publish(light["rgb_command_topic"], render(light["rgb_command_template"], red=0, green=255, blue=255))
    eventually(lambda: middle(daemon.client, "key") == (0, 255, 255))
    observer.publish(text["command_topic"], "")
    eventually(lambda: middle(daemon.client, "key") == (0, 0, 0))

    daemon.client.call("press key hold=yes")
    seen = set()
    while "repeat" not in seen:
        seen.add(json.loads(observer.next(event["state_topic"]))["event_type"])
    daemon.client.call("release key")
    while "release" not in seen:
        seen.add(json.loads(observer.next(event["state_topic"]))["event_type"])
    assert seen == set(event["event_types"])


def test_the_manuals_automation_puts_a_reading_on_a_key(site, daemon):
    automation = re.search(r"```\n(alias: Temperature.*?)```", (SOURCE / "man/oledd-mqtt.8.scd").read_text(), re.S)[1]
    sensor, status, online, topic, template = re.search(
        r"entity_id: (\S+).*topic: (\S+)\s+payload: (\w+).*topic: (\S+)\s+payload: >-(.*)", automation, re.S).groups()
    _, observer = site.online(daemon, prefix="oledd/studio")
    assert observer.latest[status] == online
    for reading, face in [("21.46", "21.5° gauge=21.46 range=10..30"), ("unavailable", "--")]:
        daemon.client.call(f"text key {face}")
        expected = daemon.client.snapshot("key")
        daemon.client.call("fill key blue")
        observer.publish(topic, render(template, states={sensor: reading}.get))
        eventually(lambda: same(daemon.client.snapshot("key"), expected))


def test_a_switch_of_any_name_reaches_the_event_entity_and_the_manuals_trigger(site, start_daemon):
    topic, template, payload = re.search(r'topic: (\S+)\s+value_template: "(.*)"\s+payload: (.*)',
                                         (SOURCE / "man/oledd-mqtt.8.scd").read_text()).groups()
    daemon = start_daemon(board(with_switches("menu", DISPLAY, "left", "right")))
    _, observer = site.online(daemon, prefix="oledd/studio")
    assert entities(site)["event", "menu"]["state_topic"] == topic
    assert json.loads(observer.latest["oledd/studio/menu/info"])["switches"] == ["left", "right"]
    daemon.client.call("press menu right")
    daemon.client.call("press menu left")
    assert [render(template, value_json=json.loads(observer.next(topic))) == payload for _ in range(4)] == [False, False, True, False]


def test_boards_with_like_prefixes_share_no_identity(site, start_daemon):
    for prefix in ["site/a", "site_a"]:
        site.online(start_daemon(board(("one", KEY, ""))), prefix=prefix)
    found = configs(site).values()
    assert len({config["unique_id"] for config in found}) == 6
    assert len({config["device"]["identifiers"][0] for config in found}) == 2


def test_the_birth_message_brings_the_configuration_again(site, daemon):
    _, observer = site.online(daemon)
    topic, before = next(item for item in observer.latest.items() if item[0].startswith("homeassistant/"))
    observer.publish("homeassistant/status", "online")
    assert observer.next(topic) == before


@pytest.mark.parametrize("while_running", [True, False])
def test_what_a_reload_removes_is_removed_from_the_broker(site, start_daemon, while_running):
    daemon = start_daemon(board(("one", KEY, ""), ("two", KEY, "")))
    bridge, observer = site.online(daemon)
    observer.publish("site/a/lamp/info", '{"name": "lamp"}', retain=True)
    if not while_running:
        bridge.close()
    daemon.reload(board(("one", DISPLAY, "")))
    if not while_running:
        site.bridge(daemon)
    observer.until("site/a/two/info", "")
    eventually(lambda: set(entities(site)) == {("light", "one"), ("text", "one")})
    eventually(lambda: {topic.split("/")[2] for topic in site.retained() if topic.startswith("site/")} == {"one", "lamp", "status"})


def test_entities_stay_while_the_daemon_is_away(site, daemon):
    _, observer = site.online(daemon)
    before = entities(site)
    daemon.stop()
    observer.until("site/a/status", "offline")
    assert entities(site) == before


@pytest.mark.parametrize("arguments, roots", [(["--no-discovery"], {"site"}), (["--discovery-prefix", "ha"], {"site", "ha"})])
def test_discovery_can_be_moved_or_turned_off(site, daemon, arguments, roots):
    site.online(daemon, *arguments)
    assert {topic.split("/")[0] for topic in site.retained()} == roots


def test_each_switch_can_be_a_button_with_the_standard_events(site, start_daemon):
    daemon = start_daemon(board(with_switches("a", DISPLAY, "b-c", "left"), with_switches("a-b", DISPLAY, "c")))
    _, observer = site.online(daemon, "--announce-buttons")
    found = configs(site).values()
    buttons = {config["name"]: config for config in found if "press_end" in config.get("event_types", [])}
    assert set(buttons) == {"a b-c", "a left", "a-b c"}
    assert len({config["unique_id"] for config in found}) == len(found) == 9
    left, other = buttons["a left"], buttons["a b-c"]

    def types(button, count):
        while len(observer.payloads(button["state_topic"])) < count:
            observer.take()
        return [json.loads(payload)["event_type"] for payload in observer.payloads(button["state_topic"])]

    daemon.client.call("press a left hold=yes")
    assert types(left, 2) == ["press_start", "long_press_start"]
    daemon.client.call("press a b-c")
    assert types(other, 2) == ["press_start", "press_end"]
    daemon.client.call("release a left")
    daemon.client.call("press a left")
    assert types(left, 5)[2:] == ["long_press_end", "press_start", "press_end"]
    assert set(types(left, 5)) == set(left["event_types"]) and left["device_class"] == "button"

    daemon.reload(board(with_switches("a", DISPLAY, "left")))
    eventually(lambda: {config["name"] for config in configs(site).values()} == {"a switch", "a light", "a label", "a left"})


def test_a_press_that_is_cancelled_is_no_click(site, start_daemon):
    daemon = start_daemon(board(("key", KEY, "hold-after = 60s")))
    _, observer = site.online(daemon)
    with daemon.connect() as holder:
        holder.call("press key hold=yes")
    assert [json.loads(observer.next("site/a/key/event")).get("cancelled") for _ in range(2)] == [None, True]
    daemon.client.call("press key")
    assert [json.loads(observer.next("site/a/key/main/button"))["event_type"] for _ in range(2)] == ["press_start", "press_end"]
