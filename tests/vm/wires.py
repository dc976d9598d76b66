"""Replays the test board's trace into what two colour keys and a rocker would have made of it."""
import struct

from PIL import Image

VCC, VDD, DC, RESET, ROCKER_DC, ROCKER_RESET, SWITCH = 22, 26, 25, 24, 12, 23, 17


def from_256(byte):
    blue, green, red = byte >> 5, byte >> 2 & 7, byte & 3
    return (blue << 2 | (blue >> 2) * 3) << 11 | (green << 3 | (green >> 2) * 7) << 5 | red << 3 | (red >> 1) * 7


class Part:
    def __init__(self, dc, reset, clock_max):
        self.dc, self.reset, self.clock_max = dc, reset, clock_max
        self.forget()

    def forget(self):
        self.lit, self.command, self.seen, self.memory = False, [], {}, {}


class ColourKey(Part):
    """An SSD1331 that does not scroll."""

    PARAMETERS = {0x15: 2, 0x75: 2, 0x22: 10, 0x23: 6, 0x25: 4, 0x8A: 5, 0xAB: 5,
                  **dict.fromkeys(b"\x2E\xA4\xAC\xAE\xAF\xB9\xE3", 0)}

    def __init__(self, first_column, size):
        super().__init__(DC, RESET, 6_600_000)
        self.first_column, self.size, self.cursor = first_column, size, 0

    def take(self, data, is_data):
        if is_data:
            (left, right), (top, bottom) = self.seen[0x15], self.seen[0x75]
            width, height = right - left + 1, bottom - top + 1
            pixels = struct.unpack(f">{len(data) // 2}H", data) if self.seen[0xA0][0] & 0x40 else map(from_256, data)
            for pixel in pixels:
                place = left + self.cursor % width, top + self.cursor // width % height
                self.memory[place] = pixel
                self.cursor += 1
            return
        for byte in data:
            self.command.append(byte)
            if len(self.command) > self.PARAMETERS.get(self.command[0], 1):
                self.obey(self.command[0], self.command[1:])
                self.command = []

    def obey(self, command, parameters):
        self.seen[command] = parameters
        if command in (0x15, 0x75):
            self.cursor = 0
        elif command in (0x22, 0x23, 0x25):
            self.draw(command, *parameters)
        elif command in (0xAC, 0xAE, 0xAF):
            self.lit = command != 0xAE
            assert not self.lit or {0x81, 0x82, 0x83, 0x87} <= self.seen.keys(), "lit at the reset contrast"
            assert not self.lit or len(self.memory) >= self.size[0] * self.size[1], "lit on random memory"

    def draw(self, command, left, top, right, bottom, *rest):
        area = [(x, y) for y in range(top, bottom + 1) for x in range(left, right + 1)]
        if command == 0x23:
            self.memory |= {(x - left + rest[0], y - top + rest[1]): self.memory[x, y] for x, y in area}
        else:
            self.memory |= dict.fromkeys(area, rest[3] >> 1 << 11 | rest[4] << 5 | rest[5] >> 1 if rest else 0)

    def picture(self):
        """None while it is dark. Each channel's low bits are zero."""
        if not self.lit:
            return None
        width, height = self.size
        pixels = (self.memory[self.first_column + x, y] for y in range(height) for x in range(width))
        return Image.frombytes("RGB", self.size, b"".join(
            bytes([p << 3 & 0xF8, p >> 3 & 0xFC, p >> 8 & 0xF8]) for p in pixels))


class Rocker(Part):
    def __init__(self):
        super().__init__(ROCKER_DC, ROCKER_RESET, 10_000_000)

    def take(self, data, is_parameter):
        if not is_parameter:
            self.command = list(data)
        elif self.command == [0x02]:
            self.lit = data == b"\x01"


class Module:
    """An SSD1306 on I2C, with a window."""
    PARAMETERS = {0x21: 2, 0x22: 2, **dict.fromkeys(bytes.fromhex("20 81 8D A8 D3 D5 D9 DA DB"), 1)}

    def __init__(self):
        self.lit, self.command, self.seen, self.memory, self.cursor = False, [], {}, {}, 0

    def take(self, message):
        for byte in message[1:]:
            if message[0] == 0x40:
                (left, right), (top, bottom) = self.seen[0x21], self.seen[0x22]
                page, column = divmod(self.cursor, right - left + 1)
                self.memory[left + column, top + page % (bottom - top + 1)] = byte
                self.cursor += 1
                continue
            self.command.append(byte)
            if len(self.command) > self.PARAMETERS.get(self.command[0], 0):
                (code, *self.seen[code]), self.command = self.command, []
                self.cursor *= code not in (0x21, 0x22)
                self.lit = {0xAE: False, 0xAF: True}.get(code, self.lit)
                assert not self.lit or (self.seen.get(0x8D) == [0x14] and len(self.memory) == 1024), "lit too early"

    def picture(self):
        """None while it is dark."""
        pixels = (255 * (self.memory[x, y // 8] >> y % 8 & 1) for y in range(64) for x in range(128))
        return Image.frombytes("L", (128, 64), bytes(pixels)) if self.lit else None


class Wires:
    """Raises AssertionError at the first step that is against the makers' power order."""

    def __init__(self):
        self.key, self.tally, self.rocker = ColourKey(0x10, (64, 48)), ColourKey(0, (96, 64)), Rocker()
        self.parts = {"0.0": self.key, "0.1": self.tally, "1.0": self.rocker}
        self.module = Module()
        self.high, self.selected = set(), set()
        self.vcc_fell_us = 0
        self.changes = []
        self.line_count = 0

    def replay(self, lines):
        for line in lines:
            self.line_count += 1
            time_us, kind, subject, *rest = line.split()
            try:
                if kind == "level":
                    self.set_level(int(time_us), int(subject), rest == ["1"])
                elif kind == "select":
                    self.select(subject, rest == ["1"])
                elif kind == "bytes":
                    self.send(subject, int(rest[0]), bytes.fromhex(rest[1]))
                elif kind == "i2c":
                    self.module.take(bytes.fromhex(rest[0]))
            except AssertionError as error:
                raise AssertionError(f"trace line {self.line_count}, {line[:60]}: {error}") from None

    def is_lit(self):
        return any(part.lit for part in self.parts.values())

    def is_off(self):
        return not self.high & {VCC, VDD}

    def set_level(self, time_us, line, level):
        if level == (line in self.high):
            return
        if (line, level) == (VCC, True):
            assert VDD in self.high, "VCC before VDD"
            assert RESET in self.high, "VCC while the colour parts are in reset"
        if line == VCC:
            assert not self.is_lit(), "VCC switched under a lit panel"
            assert ROCKER_RESET not in self.high, "VCC switched with the rocker out of reset"
            self.vcc_fell_us = time_us
        elif (line, level) == (VDD, False):
            assert VCC not in self.high and time_us - self.vcc_fell_us >= 1_000_000, "VDD off before VCC decayed"
            assert not self.high & {DC, ROCKER_DC}, "VDD off under a high input"
        elif (line, level) == (ROCKER_RESET, True):
            assert VCC in self.high, "the rocker left reset before VCC"
        for part in self.parts.values():
            if line == part.reset:
                part.forget()
        self.high ^= {line}
        if line not in (DC, ROCKER_DC):
            self.changes.append((line, int(level)))

    def select(self, node, selected):
        if selected:
            self.selected.add(node)
        elif node in self.selected:
            self.selected.remove(node)
            self.parts[node].command = []

    def send(self, node, clock, data):
        part = self.parts[node]
        assert node in self.selected and clock <= part.clock_max, "not selected, or clocked too fast"
        if part.reset in self.high:
            was_lit = part.lit
            part.take(data, part.dc in self.high)
            assert was_lit or not part.lit or VCC in self.high, "lit without VCC"


class FixedVdd(Wires):
    """The same on a board whose logic supply is always on."""

    def __init__(self):
        super().__init__()
        self.high.add(VDD)


class Pad(FixedVdd):
    """conf/sixteen-keys.conf: a decoder on CE0, and a matrix."""
    ADDRESS, ROWS, COLUMNS = (5, 6, 12, 13), (16, 17, 18, 19), (20, 21, 26, 27)

    def __init__(self):
        super().__init__()
        self.keys = [ColourKey(0x10, (64, 48)) for _ in range(16)]
        self.parts = {**dict(enumerate(self.keys)), "0.0": self.keys[0]}

    def set_level(self, time_us, line, level):
        assert not (level and line in self.ROWS), "a row was driven high"
        assert line not in self.ADDRESS or not self.selected, "the address moved while the decoder was enabled"
        super().set_level(time_us, line, level)
        self.parts["0.0"] = self.keys[sum((line in self.high) << bit for bit, line in enumerate(self.ADDRESS))]
