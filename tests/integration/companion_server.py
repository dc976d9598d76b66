"""A stand-in for the Satellite port of Bitfocus Companion, on loopback."""
import base64
import contextlib
import json
import queue
import re
import shlex
import socket
import threading

from harness import PATIENCE, flat

# The releases that the bridge has met, each with its version of the protocol.
RELEASES = {"3.5.5": "1.7.0", "4.1.6": "1.8.0", "4.2.6": "1.9.0", "4.3.4": "1.10.0", "5.0.3": "1.12.0", "5.1.0": "1.14.0"}
OLD, NEW = RELEASES["3.5.5"], RELEASES["5.1.0"]
CAPS = {(1, 10): "SUBSCRIPTIONS=0", (1, 12): 'NONSQUARE=1 BITMAP_FORMATS="rgb,png,webp"', (1, 14): "ROTARY_AMOUNT=1"}
# Stands for the padlock, or before 4.3 for a piece of Companion's keypad.
LOCK_COLOUR = (255, 255, 0)


def numbers(api):
    return tuple(map(int, api.split(".")))


class Connection:
    """Answers pings and presses by itself, unless it is `mute`. A test is the operator, and does the rest."""

    def __init__(self, peer, companion):
        self.socket, self.companion, self.api, self.mute = peer, companion, numbers(companion.api), False
        self.pictures = {}
        self.lines, self.lock = queue.Queue(), threading.RLock()
        self.pinged = threading.Event()
        self.id, self.fields, self.sizes = None, None, None
        self.thread = threading.Thread(target=self.serve)

    def greet(self):
        self.thread.start()
        release = {api: name for name, api in RELEASES.items()}.get(self.companion.api, "0.0.0")
        self.send(f"BEGIN CompanionVersion={self.text(release)} ApiVersion={self.text(self.companion.api)}")
        if self.api >= (1, 10):
            self.send("CAPS " + " ".join(words for since, words in CAPS.items() if self.api >= since))
        return self

    def text(self, value):
        return f'"{value}"' if self.api >= (1, 8) else value

    def flag(self, value):
        return int(value) if self.api >= (1, 8) else str(value).lower()

    def serve(self):
        with contextlib.suppress(OSError), self.socket.makefile("rb") as stream:
            for line in map(bytes.decode, stream):
                command, _, rest = line.rstrip("\n").partition(" ")
                if command == "PING":
                    self.pinged.set()
                if not self.mute and command == "PING":
                    self.send(f"PONG {rest}")
                elif not self.mute and command in ("KEY-PRESS", "KEY-ROTATE", "CHANGE-PAGE", "PINCODE-KEY"):
                    self.tell(f"{command} OK")
                if not self.mute and command == "KEY-PRESS":
                    self.press(rest.split())
                if command != "PING":
                    self.lines.put(line.rstrip("\n"))
                if not self.mute and command == "QUIT":
                    self.socket.shutdown(socket.SHUT_RDWR)
        self.lines.put(None)

    def press(self, words):
        """A locked surface has its releases dropped too."""
        [place] = (place for place, address in self.addresses.items() if address.replace('"', "") in words)
        with self.lock:
            if not self.companion.is_locked and (place in self.companion.down) == ("PRESSED=0" in words):
                self.companion.down ^= {place}
                self.redraw(place)

    def close(self):
        with contextlib.suppress(OSError):
            self.socket.shutdown(socket.SHUT_RDWR)
        if self.thread.ident:
            self.thread.join()
        self.socket.close()

    def write(self, data):
        with self.lock:
            self.socket.sendall(data)

    def send(self, line):
        self.write(f"{line} \n".encode())

    def tell(self, command, fields=""):
        self.send(f"{command} DEVICEID={self.text(self.id)} {fields}".strip())

    def next(self):
        """The next line but for pings, without our DEVICEID; None once the connection has ended."""
        line = self.lines.get(timeout=PATIENCE)
        if line and line.split()[0] not in ("QUIT", "PONG"):
            assert f"DEVICEID={self.id}" in line.split(), line
        return line and line.replace(f" DEVICEID={self.id}", "")

    def so_far(self):
        """What the client has sent by the time it has read all of ours."""
        self.write(b"PING mark\n")
        return list(iter(self.next_or_fail, "PONG mark"))

    def next_or_fail(self):
        line = self.next()
        assert line is not None, "the client has left"
        return line

    def rest(self):
        return list(iter(self.next, None))

    def read_device(self):
        """Takes ADD-DEVICE, and keeps the size of each key's picture under its row and column."""
        command, *words = shlex.split(self.lines.get(timeout=PATIENCE))
        self.fields = fields = dict(word.split("=", 1) for word in words)
        assert command == "ADD-DEVICE" and fields["PRODUCT_NAME"]
        self.id = fields["DEVICEID"]
        if self.api >= (1, 9) and "LAYOUT_MANIFEST" in fields:
            manifest = json.loads(base64.b64decode(fields["LAYOUT_MANIFEST"], validate=True))
            presets, self.sizes, self.addresses = manifest["stylePresets"], {}, {}
            assert "default" in presets
            for name, control in manifest["controls"].items():
                assert re.fullmatch("[A-Za-z0-9/-]+", name)
                place, bitmap = (control["row"], control["column"]), presets.get(control.get("stylePreset"), presets["default"])["bitmap"]
                self.sizes[place], self.addresses[place] = (bitmap["w"], bitmap["h"]), f'CONTROLID="{name}"'
        else:
            total, edge = int(fields["KEYS_TOTAL"]), int(fields["BITMAPS"])
            assert total <= 2000 and edge >= 5
            self.addresses = {divmod(index, int(fields["KEYS_PER_ROW"])): f"KEY={index}" for index in range(total)}
            self.sizes = dict.fromkeys(self.addresses, (edge, edge))
        return self

    def add(self, brightness=100):
        self.tell("ADD-DEVICE OK")
        self.tell("BRIGHTNESS", f"VALUE={brightness}")
        if self.companion.is_locked:
            self.set_lock(True)
        return self

    def key_state(self, place, bitmap):
        is_button = not self.companion.is_locked
        return (f"KEY-STATE DEVICEID={self.text(self.id)} {self.addresses[place]}"
                + f' LOCATION="1/{place[0]}/{place[1]}"' * (is_button and self.api >= (1, 10))
                + f" PRESSED={self.flag(is_button and place in self.companion.down)} TYPE={self.text('BUTTON')}"
                + (f" BITMAP={self.text(bitmap)}" if bitmap else ""))

    def draw(self, place, picture):
        """`picture` is a colour or an image."""
        with self.lock:
            self.pictures[place] = picture
            self.redraw(place)

    def redraw(self, place):
        if self.companion.is_locked and self.client_draws_lock():
            return
        picture = LOCK_COLOUR if self.companion.is_locked else self.pictures.get(place, "black")
        image = flat(self.sizes[place], picture) if isinstance(picture, (str, tuple)) else picture
        self.send(self.key_state(place, base64.b64encode(image.tobytes()).decode()))

    def client_draws_lock(self):
        return self.api >= (1, 8) and "PINCODE_LOCK" in self.fields

    def set_lock(self, is_locked, typed=0, rotation=0):
        with self.lock:
            self.companion.is_locked = is_locked
            if self.client_draws_lock():
                self.tell("LOCKED-STATE", f"LOCKED={self.flag(is_locked)} CHARACTER_COUNT={typed}"
                          + f" ROTATION={rotation}" * (self.api >= (1, 12)))
            elif is_locked or self.api >= (1, 10):
                self.tell("KEYS-CLEAR")
            for place in self.sizes:
                self.redraw(place)


class Companion:
    """Its port stays taken while it is stopped, so that a client cannot reach anything else."""

    def __init__(self, api=NEW):
        self.api, self.port, self.connections = api, 0, []
        # These outlast a connection.
        self.down, self.is_locked = set(), False
        self.holder = self.bind()
        self.port = self.holder.getsockname()[1]
        self.start()

    def bind(self):
        made = socket.socket()
        made.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEPORT, 1)
        made.bind(("127.0.0.1", self.port))
        return made

    def start(self):
        self.listener = self.bind()
        self.listener.listen()
        self.listener.settimeout(PATIENCE)

    def stop(self):
        self.listener.close()
        while self.connections:
            self.connections.pop().close()

    def close(self):
        self.stop()
        self.holder.close()

    def accept(self):
        self.connections.append(Connection(self.listener.accept()[0], self))
        return self.connections[-1]

    def surface(self, brightness=100):
        """The next connection, with its device added."""
        return self.accept().greet().read_device().add(brightness)
