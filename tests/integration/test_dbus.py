"""The D-Bus front end, through busctl and, where that cannot, a library."""
import grp
import io
import json
import os
import re
import subprocess
import xml.etree.ElementTree as ElementTree
from signal import SIGCONT, SIGSTOP

import pytest
from jeepney import DBusAddress, HeaderFields, MatchRule, MessageFlag, MessageType, message_bus
from jeepney import new_method_call, new_method_return, new_signal
from jeepney.io.blocking import open_dbus_connection
from PIL import Image

from harness import PATIENCE, SIZES, SOURCE, board, eventually, flat, noise, png, same
from stored import bundle

NAME = "org.oledd.Daemon1"
MANAGER, PANEL = "org.oledd.Manager1", "org.oledd.Panel1"
PROPERTIES = "org.freedesktop.DBus.Properties"
KEY = "/org/oledd/panel/key"
INTERFACES = {MANAGER: "/org/oledd", PANEL: KEY}
PICTURE = noise(SIZES["key"])
NOBODY = 65534


def introspection(bus, interface):
    whole = ElementTree.fromstring(bus.busctl("call", NAME, INTERFACES[interface], "org.freedesktop.DBus.Introspectable",
                                              "Introspect").stdout[3:-2].encode().decode("unicode_escape"))
    node = ElementTree.Element("node")
    node.append(whole.find(f"interface[@name='{interface}']"))
    for element in node.iter():
        element.text = element.tail = None
    ElementTree.indent(node)
    return ('<!DOCTYPE node PUBLIC "-//freedesktop//DTD D-BUS Object Introspection 1.0//EN"\n'
            ' "https://www.freedesktop.org/standards/dbus/1.0/introspect.dtd">\n'
            "<!-- Made by scripts/update-introspection. oledd-dbus(7) describes each member. -->\n"
            + ElementTree.tostring(node, encoding="unicode") + "\n")


class Peer:
    def __init__(self, bus):
        self.connection = open_dbus_connection(bus.address, enable_fds=True)
        self.inbox = []

    def send(self, member, signature=None, *body, path=KEY, interface=PANEL, flags=0):
        message = new_method_call(DBusAddress(path, NAME, interface), member, signature, body)
        message.header.flags = MessageFlag(flags)
        self.connection.send(message)

    def next(self, wanted):
        while not (found := [message for message in self.inbox if wanted(message)]):
            self.inbox.append(self.connection.receive(timeout=PATIENCE))
        self.inbox.remove(found[0])
        return found[0]

    def reply(self):
        """The body of the next reply, or the name of its error."""
        message = self.next(lambda m: m.header.message_type in (MessageType.method_return, MessageType.error))
        return message.header.fields.get(HeaderFields.error_name, message.body)

    def call(self, *arguments, **options):
        self.send(*arguments, **options)
        return self.reply()

    def manager(self, *arguments):
        return self.call(*arguments, path="/org/oledd", interface=MANAGER)

    def ask_bus(self, message):
        self.connection.send(message)
        return self.reply()

    def listen(self):
        self.ask_bus(message_bus.AddMatch(MatchRule(type="signal", path_namespace="/org/oledd")))
        return self

    def message(self, member):
        return self.next(lambda m: m.header.fields.get(HeaderFields.member) == member)

    def has_owner(self):
        return self.ask_bus(message_bus.NameHasOwner(NAME))[0]


@pytest.fixture
def daemon(bus, start_daemon):
    return start_daemon(bus=bus)


@pytest.fixture
def peer(bus, daemon):
    made = Peer(bus)
    yield made
    made.connection.close()


def test_busctl_introspects_pushes_a_png_and_sets_brightness(bus, daemon):
    assert all(f"/org/oledd/panel/{name}" in bus.busctl("tree", NAME).stdout for name in SIZES)
    assert re.search(r'\.Model +property +s +"isc15anp4-30k"', bus.busctl("introspect", NAME, KEY).stdout)
    bus.busctl("call", NAME, KEY, PANEL, "ShowImage", "aya{sv}", len(png(PICTURE)), *png(PICTURE), 1, "fit", "s", "cover")
    bus.busctl("set-property", NAME, KEY, PANEL, "Brightness", "y", 7)
    assert bus.busctl("get-property", NAME, KEY, PANEL, "Brightness", "Width").stdout == "y 7\nu 64\n"
    assert same(daemon.client.glass("key"), PICTURE)


def test_busctl_sees_pressed(bus, daemon):
    monitor = subprocess.Popen(["busctl", f"--address={bus.address}", "monitor", "--json=short", "--match", "member=Pressed"],
                               stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)
    try:
        assert "Monitoring" in monitor.stderr.readline()
        daemon.client.call("simulate rocker close top")
        signal = json.loads(monitor.stdout.readline())
        assert (signal["path"], signal["payload"]["data"][0]) == ("/org/oledd/panel/rocker", "top")
    finally:
        monitor.kill()
        monitor.communicate()


@pytest.mark.parametrize("interface", INTERFACES)
def test_the_shipped_xml_and_the_manual_match_the_running_daemon(bus, daemon, interface):
    xml = introspection(bus, interface)
    assert (SOURCE / "data" / "dbus" / f"{interface}.xml").read_text() == xml, "run scripts/update-introspection"
    manual = (SOURCE / "man" / "oledd-dbus.7.scd").read_text()
    for member in ElementTree.fromstring(xml).find("interface"):
        assert f"*{member.get('name')}*" in manual


def test_the_manual_the_socket_and_dbus_have_the_same_requests(client):
    manual = (SOURCE / "man" / "oledd-socket.7.scd").read_text()
    requests = manual[manual.index("# CONTENT"):manual.index("Each event ends")]
    headings = re.findall(r"\n\n(\*.*)(?:\n\*.*)*\n\t", requests)
    documented = {name for line in headings for name in re.findall(r"(?:^|, )\*([a-z ]+)\*", line)}
    sources = "".join(path.read_text() for path in (SOURCE / "src/daemon/service").rglob("*.c") if path.name not in ("kit.c", "serving.c"))
    tables = "".join(re.findall(r"_operations\[\] = {(.*?)\n};", sources, re.S))
    assert documented == set(re.findall(r'{ "([a-z ]+)",', tables))
    methods = "".join(path.read_text() for path in (SOURCE / "src/daemon/api/dbus").glob("*.c"))
    properties = {name.lower() for name in re.findall(r'WRITABLE\("(\w+)"', methods)}
    assert documented == set(re.findall(r'METHOD\("\w+", "([a-z ]+)"', methods)) | properties
    for name in documented:
        assert client.refusal(f"{name} no-such-option=1").code != "UnknownRequest"


def test_errors_have_the_sockets_names_and_change_nothing(bus, daemon, peer):
    before = daemon.client.glass("key")
    for code, *call in [
        ("BadPicture", "ShowImage", "aya{sv}", b"junk", {}),
        ("BadPicture", "ShowImage", "aya{sv}", b"", {}),
        ("BadPicture", "ShowFrame", "aya{sv}", b"junk", {}),
        ("InvalidArgument", "ShowImage", "aya{sv}", png(PICTURE), {"fti": ("s", "cover")}),
        ("InvalidArgument", "ShowImage", "aya{sv}", png(PICTURE), {"fit": ("as", ["cover"])}),
        ("InvalidArgument", "Fill", "s", "reddish"),
        ("BadRequest", "Draw", "saia{sv}", "line", list(range(99)), {}),
        ("TooLarge", "ShowText", "sa{sv}", "x" * 100000, {}),
    ]:
        assert peer.call(*call) == f"org.oledd.Error.{code}"
    assert peer.call("Set", "ssv", PANEL, "Brightness", ("y", 16),
                     interface="org.freedesktop.DBus.Properties") == "org.oledd.Error.InvalidArgument"
    assert peer.call("Fill", "s", "red", path="/org/oledd/panel/KEY").endswith("UnknownObject")
    assert same(daemon.client.glass("key"), before)


def test_each_kind_of_argument_arrives_and_calls_keep_their_order(daemon, peer):
    options = {"image": ("ay", png(flat((9, 9), "blue"))), "font-size": ("u", 12), "dither": ("b", False),
               "fit": ("s", "stretch")}
    peer.send("Play", "aaya{sv}", [png(PICTURE)] * 2, {"loops": ("i", 0)})
    peer.send("ShowText", "sa{sv}", "fit=none", options)
    peer.send("Draw", "saia{sv}", "line", [-1, 0, 5, 0], {"color": ("s", "red")})
    peer.send("Snapshot")
    assert [peer.reply() for _ in range(3)] == [()] * 3
    snapshot = Image.open(io.BytesIO(peer.reply()[0])).convert("RGB")
    assert (snapshot.getpixel((5, 0)), snapshot.getpixel((6, 0))) == ((255, 0, 0), (0, 0, 255))
    assert json.loads(peer.manager("Status")[0])["panels"][0]["name"] == "key"
    assert json.loads(peer.call("Life")[0])["panels"][0]["rated_hours"] == 30000


def test_the_store_and_states_are_on_the_bus_too(daemon, peer):
    block = "0001" * 2 + "00" * 12
    peer.listen()
    assert peer.manager("StorePut", "suaya{sv}", "key", 1, png(PICTURE), {}) == ()
    assert peer.manager("StoreSetAttribute", "sus", "key", 1, block) == ()
    assert peer.manager("StoreGetAttribute", "su", "key", 1) == (block,)
    assert peer.call("Goto", "s", "1") == ()
    assert peer.message("PropertiesChanged").body[1] == {"State": ("s", "1")}
    assert same(daemon.client.glass("key"), PICTURE)
    assert peer.manager("Pause") == ()
    assert peer.message("PropertiesChanged").body[1] == {"Paused": ("b", True)}
    assert peer.call("Goto", "s", "nowhere") == "org.oledd.Error.UnknownState"


def test_a_picture_comes_through_a_descriptor_and_a_silent_one_times_out(bus, daemon, peer, tmp_path):
    silent, never_written = os.pipe()
    waiting = Peer(bus)
    waiting.send("ShowImageFd", "ha{sv}", silent, {})
    (tmp_path / "picture").write_bytes(png(PICTURE))
    with open(tmp_path / "picture", "rb") as file:
        assert peer.call("ShowImageFd", "ha{sv}", file, {}) == ()
    (tmp_path / "picture").write_bytes(png(flat((1, 1), "red")) + png(PICTURE))
    with open(tmp_path / "picture", "rb") as file:
        assert peer.call("PlayFd", "ha{sv}", file, {"loops": ("u", 1), "interval": ("s", "1ms")}) == ()
    assert waiting.reply() == "org.oledd.Error.Timeout"
    assert same(daemon.client.glass("key"), PICTURE)
    for fd in (silent, never_written):
        os.close(fd)


def test_a_caller_that_leaves_without_waiting_is_still_served_and_then_forgotten(bus, daemon):
    for colour in ("red", "lime", "blue"):
        hasty = Peer(bus)
        hasty.send("Press", "sa{sv}", "main", {"hold": ("b", True)}, flags=MessageFlag.no_reply_expected)
        hasty.send("Fill", "s", colour, flags=MessageFlag.no_reply_expected)
        hasty.connection.close()
        eventually(lambda: same(daemon.client.snapshot("key"), flat(SIZES["key"], colour)))
        eventually(lambda: daemon.client.panel("key")["pressed"] == [])


def test_more_callers_than_the_limit_may_come_one_after_another(bus, daemon):
    for _ in range(140):
        caller = Peer(bus)
        assert caller.call("Fill", "s", "red") == ()
        caller.connection.close()


def test_changes_and_gestures_are_signalled(daemon, peer):
    peer.listen()
    daemon.client.call("power key dim")
    assert peer.message("PropertiesChanged").body == (PANEL, {"Power": ("s", "dim")}, [])
    assert peer.manager("Subscribe", "as", ["picture"]) == ()
    daemon.client.call("fill key red")
    assert peer.message("PictureChanged").body[0] == 0
    daemon.client.call("press key hold=yes")
    assert [peer.message(member).body[0] for member in ("Pressed", "Held", "Repeated")] == ["main"] * 3
    daemon.client.call("release key")
    peer.message("Released")


def test_values_and_pages_are_signalled(daemon, peer, tmp_path):
    (deck := tmp_path / "deck.ini").write_text("[page one]\nkey = a\n[page two]\nkey = a\n[state a]\ntext = A\n")
    daemon.ctl("deck", "load", deck)
    assert peer.listen().manager("Subscribe", "as", ["value"]) == ()
    daemon.client.call("set temp 21")
    daemon.client.call("unset temp")
    assert [peer.message("ValueChanged").body for _ in range(2)] == [("temp", True, "21"), ("temp", False, "")]
    daemon.client.call("page two")
    peer.next(lambda message: message.body == (MANAGER, {"Page": ("s", "two")}, []))


@pytest.mark.parametrize("character", "\uffff\ufffe\ufdd0\U0010ffff", ids=ascii)
def test_a_character_that_the_bus_refuses_is_replaced_and_the_rest_arrives(daemon, peer, character):
    assert peer.listen().manager("Subscribe", "as", ["value"]) == ()
    daemon.client.call("set plain 21°")
    daemon.client.call(f"set odd a{character}😀")
    assert [peer.message("ValueChanged").body[2] for _ in range(2)] == ["21°", "a\ufffd😀"]
    assert peer.manager("GetValue", "s", "odd") == ("a\ufffd😀",)
    assert json.loads(peer.manager("Values")[0])["values"] == {"plain": "21°", "odd": "a\ufffd😀"}
    assert daemon.client.call("get odd").decode() == f"a{character}😀"


def test_a_reload_adds_and_removes_objects_with_escaped_names(bus, start_daemon):
    daemon = start_daemon(board(("old", "isf15acp4", "")), bus=bus)
    peer = Peer(bus).listen()
    daemon.reload(board(("cam-1", "isf15acp4", "")))
    assert peer.message("InterfacesRemoved").body[0] == "/org/oledd/panel/old"
    path, interfaces = peer.message("InterfacesAdded").body
    assert (path, interfaces[PANEL]["Name"]) == ("/org/oledd/panel/cam_2d1", ("s", "cam-1"))
    objects = peer.call("GetManagedObjects", path="/org/oledd", interface="org.freedesktop.DBus.ObjectManager")[0]
    assert [name for name, found in objects.items() if PANEL in found] == [path]


def test_losing_and_regaining_the_bus_does_not_disturb_the_panels(bus, daemon):
    daemon.client.call("show key", png(PICTURE))
    daemon.client.call("sync")
    Peer(bus).send("Press", "sa{sv}", "main", {"for": ("s", "200ms")}, path="/org/oledd/panel/display")
    before = daemon.client.json("status")["buses"]
    bus.stop()
    eventually(lambda: "not on the session bus" in daemon.log())
    bus.start()
    peer = Peer(bus)
    eventually(peer.has_owner)
    assert same(Image.open(io.BytesIO(peer.call("Snapshot")[0])), PICTURE)
    assert [b["busy_us"] for b in daemon.client.json("status")["buses"]] == [b["busy_us"] for b in before]
    assert daemon.log().count("not on the session bus") == 1


@pytest.mark.skipif(os.geteuid() != 0, reason="needs a second user")
def test_a_stranger_is_refused_even_by_a_bus_that_lets_everyone_in(bus, daemon):
    assert NOBODY not in [group.gr_gid for group in grp.getgrall() if group.gr_name == "oledd"]
    for words in (["call", NAME, KEY, PANEL, "Fill", "s", "red"], ["get-property", NAME, KEY, PANEL, "Name"],
                  ["set-property", NAME, KEY, PANEL, "Brightness", "y", 1]):
        done = bus.busctl(*words, check=False, user=NOBODY, group=NOBODY, extra_groups=[], cwd="/")
        assert done.returncode != 0 and "only root" in done.stderr


class Logind(Peer):
    ADDRESS = DBusAddress("/org/freedesktop/login1", interface="org.freedesktop.login1.Manager")

    def grant_lock(self):
        """Returns a descriptor that ends when the lock is given up."""
        call = self.message("Inhibit")
        assert (call.body[0], call.body[3]) == ("sleep", "delay")
        ours, theirs = os.pipe()
        self.connection.send(new_method_return(call, "h", (theirs,)))
        os.close(theirs)
        return ours

    def announce(self, sleeping, destination=None):
        signal = new_signal(self.ADDRESS, "PrepareForSleep", "b", (sleeping,))
        if destination:
            signal.header.fields[HeaderFields.destination] = destination
        self.connection.send(signal)


def test_panels_power_down_before_a_suspend_and_come_back_after(bus, daemon):
    daemon.client.call("show key", png(PICTURE))
    logind = Logind(bus)
    logind.ask_bus(message_bus.RequestName("org.freedesktop.login1"))
    for _ in range(2):
        with open(logind.grant_lock(), "rb") as lock:
            logind.announce(True)
            assert lock.read() == b""
        assert daemon.client.json("status")["simulator"]["high_voltage"] == []
        assert daemon.client.refusal("sync").code == "Offline"
        logind.announce(False)
        eventually(lambda: "key" in daemon.client.json("status")["simulator"]["high_voltage"])
        assert same(daemon.client.glass("key"), PICTURE)


def test_only_logind_can_announce_a_suspend(bus, daemon):
    impostor = Logind(bus)
    impostor.announce(True)
    impostor.announce(True, destination=NAME)
    assert impostor.manager("Sync") == ()


def test_a_stop_releases_what_is_held_and_answers_what_is_pending(daemon, peer):
    peer.listen().send("Press", "sa{sv}", "main", {"for": ("s", "1min")})
    peer.send("Fill", "s", "red")
    peer.message("Pressed")
    assert peer.call("Ping", interface="org.freedesktop.DBus.Peer") == ()
    daemon.stop()
    assert [peer.reply(), peer.reply()] == [(), "org.oledd.Error.Failed"]
    peer.message("Released")


@pytest.mark.parametrize("is_connected", [False, True], ids=["from the start", "later"])
def test_a_bus_that_hangs_does_not_delay_the_power_down(bus, start_daemon, is_connected):
    killed_after = int(re.search(r"(?m)^TimeoutStopSec=(\d+)s$", (SOURCE / "data/systemd/oledd.service.in").read_text())[1])
    if is_connected:
        daemon = start_daemon(bus=bus)
        eventually(lambda: bus.busctl("status", NAME, check=False).returncode == 0)
    bus.process.send_signal(SIGSTOP)
    try:
        if not is_connected:
            daemon = start_daemon(bus=bus)
        # More signals than the bus's socket holds, so that some are still to be sent at the end.
        for _ in range(1000):
            daemon.client.call("press key")
        # The rest of the time is for a real board's supplies to fall.
        daemon.stop(seconds=killed_after / 2)
    finally:
        bus.process.send_signal(SIGCONT)


def test_only_the_bus_can_say_that_a_caller_has_left(bus, daemon, peer):
    name, impostor = peer.connection.unique_name, Peer(bus)
    assert peer.call("Press", "sa{sv}", "main", {"hold": ("b", True)}) == ()
    signal = new_signal(message_bus, "NameOwnerChanged", "sss", (name, name, ""))
    signal.header.fields[HeaderFields.destination] = NAME
    impostor.connection.send(signal)
    assert impostor.manager("Sync") == ()
    assert daemon.client.panel("key")["pressed"] == ["main"]


def test_a_waiting_payload_counts_with_the_call_that_brought_it(daemon, peer):
    peer.send("Press", "sa{sv}", "main", {"for": ("s", "1min")})
    for _ in range(5):
        peer.send("ShowImage", "aya{sv}", bytes(10 << 20), {})
    assert peer.reply() == "org.oledd.Error.Busy"


def test_a_property_write_waits_for_the_callers_earlier_calls(daemon, peer):
    peer.send("DeckLoad", "ay", bundle("state a 0\nbrightness 3\nframe a 1 0s\n", {("64x48-color", 1): PICTURE}),
              path="/org/oledd", interface=MANAGER)
    peer.send("Set", "ssv", PANEL, "Brightness", ("y", 9), interface=PROPERTIES)
    assert (peer.reply(), peer.reply()) == ((), ())
    assert daemon.client.panel("key")["brightness"] == 9
    for words, path, error in [(("Brightness", ("y", 16)), KEY, "InvalidArgument"), (("Brightness", ("s", "1")), KEY, "InvalidArgs"),
                               (("Width", ("u", 1)), KEY, "PropertyReadOnly"), (("Power", ("s", "on")), KEY + "2", "UnknownObject")]:
        assert peer.call("Set", "ssv", PANEL, *words, path=path, interface=PROPERTIES).endswith(error)


def test_any_event_comes_as_a_signal_with_the_sockets_fields(daemon, peer):
    peer.listen()
    assert peer.manager("Subscribe", "as", ["value"]) == ()
    daemon.client.call("set temp 41")
    assert peer.message("Event").body[:2] == ("value", {"name": ("s", "temp"), "value": ("s", "41")})


def test_layers_and_several_panels(bus, daemon, peer):
    peer.listen()
    owner = Peer(bus)
    assert owner.manager("Fill", "ssa{sv}", "key,display", "red", {"layer": ("u", 5), "owned": ("b", True)}) == ()
    assert peer.call("ShowText", "sa{sv}", "Hi", {"layer": ("i", 2)}) == ()
    assert peer.call("Get", "ss", PANEL, "Layers", interface=PROPERTIES) == (("au", [0, 2, 5]),)
    daemon.client.call("press key")
    assert peer.message("SwitchEvent").body[:3] == (
        "press", "main", {"layer": ("u", 5), "state": ("s", ""), "page": ("s", ""), "cancelled": ("b", False)})
    owner.call("Press", "sa{sv}", "main", {"hold": ("b", True)})
    owner.send("Press", "sa{sv}", "top", {"for": ("s", "1min")}, path="/org/oledd/panel/rocker")
    owner.connection.close()
    peer.next(lambda m: m.header.fields.get(HeaderFields.member) == "SwitchEvent" and m.body[2]["cancelled"][1])
    peer.next(lambda m: m.header.fields.get(HeaderFields.member) == "PropertiesChanged"
              and m.body[1].get("Layers") == ("au", [0, 2]))
    assert peer.call("Clear", "a{sv}", {"layer": ("u", 2)}) == ()
    assert [panel["layers"] for panel in daemon.client.json("status")["panels"]] == [[0]] * 5


def test_what_departed_callers_leave_behind_still_counts(bus, start_daemon):
    daemon = start_daemon(board(*((f"k{i}", "is18wwc1w", "") for i in range(43))), bus=bus)
    switches = [(f"/org/oledd/panel/k{i}", name) for i in range(43) for name in ("top", "middle", "bottom")]
    refusals = []
    for path, name in switches[:128]:
        caller = Peer(bus)
        caller.send("Press", "sa{sv}", name, {"for": ("s", "1min")}, path=path)
        for _ in range(40):
            caller.send("Fill", "s", "x" * 4000, path=path, flags=MessageFlag.no_reply_expected)
        caller.send("Fill", "s", "x" * 4000, path=path)
        caller.send("Ping", interface="org.freedesktop.DBus.Peer")
        refusals.append(caller.reply())
        caller.connection.close()
    assert refusals[0] == () and refusals[-1] == "org.oledd.Error.Busy"
    late = Peer(bus)
    assert late.manager("Resume") == "org.oledd.Error.Busy"
    for i in range(43):
        for name in "top", "middle", "bottom":
            daemon.client.call(f"release k{i} {name}")
    eventually(lambda: late.manager("Resume") == ())
