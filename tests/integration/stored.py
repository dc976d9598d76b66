"""Blocks, bundles and decks for the tests of states and the store."""
import io
import struct

from PIL import Image

from harness import flat, png

KEY = (64, 48)
RED, GREEN, BLUE, WHITE, BLACK = (255, 0, 0), (0, 255, 0), (0, 0, 255), (255, 255, 255), (0, 0, 0)


def block(address, end=0, timers=(0, 0), targets=(0, 0, 0, 0), reserved=0):
    return struct.pack(">HHBB4HH", address, end, *timers, *targets, reserved).hex().upper()


def bundle(states, pictures):
    """A bundle from the text of its states and {(kind, number): image}."""
    out = b"oledd-bundle 1\n"
    for (kind, number), image in pictures.items():
        data = png(image)
        out += f"picture {kind} {number} size={len(data)}\n".encode() + data
    return out + f"states size={len(states.encode())}\n{states}".encode()


def still_deck(name, colour):
    return bundle(f"state {name} 0\nstart {name} panel=key\nframe {name} 1 0s\n",
                  {("64x48-color", 1): flat(KEY, colour)})


def put(client, kind, address, colour, size=KEY):
    client.call(f"store put {kind} {address}", png(flat(size, colour)))


def get(client, kind, address):
    return Image.open(io.BytesIO(client.call(f"store get {kind} {address}")))


def colour_of(client, panel):
    """Of the whole glass, which must have only one."""
    (_, colour), = client.glass(panel).getcolors()
    return colour


def layers_of(client, panel):
    return client.panel(panel)["layers"]


def load(daemon, text, **options):
    (daemon.dir / "deck.ini").write_text(text)
    return daemon.ctl("deck", "load", daemon.dir / "deck.ini", **options)


def files_in(folder):
    """Changes with any write below the folder, other than to the wear records."""
    return {path: (path.stat().st_ino, path.stat().st_ctime_ns) for path in folder.rglob("*")
            if "wear" not in path.parts}
