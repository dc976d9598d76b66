"""Random requests, timeouts, disconnects, deck swaps and presses, against a model."""
import random

import pytest

from harness import board, eventually, flat, png
from stored import BLACK, KEY, bundle, colour_of

PANELS = ["a", "b"]
COLOURS = [(r, g, b) for r in (0, 255) for g in (0, 255) for b in (0, 255)]


class Model:
    """One panel. What it holds is {(layer, is_notice): (colour, owner)}, and the highest shows."""

    def __init__(self):
        self.held, self.state = {(0, False): (BLACK, None)}, None

    def colour(self):
        return self.held[max(self.held)][0]

    def put(self, layer, is_notice, colour, owner=None, state=None):
        self.held.pop((layer, True), None)
        self.take_off((layer, is_notice))
        if colour:
            self.held[layer, is_notice] = (colour, owner)
        self.state = state or self.state

    def take_off(self, place):
        self.held.pop(place, None)
        if place == (0, False):
            self.held[place], self.state = (BLACK, None), None

    def status(self):
        return sorted({layer for layer, _ in self.held}), "" if (0, True) in self.held else self.state or ""


class Trial:
    def __init__(self, daemon, seed):
        self.daemon, self.client, self.random = daemon, daemon.client, random.Random(seed)
        self.owners = [daemon.connect(), daemon.connect()]
        self.models, self.deck = {name: Model() for name in PANELS}, {}
        self.client.call("clear all")

    def choose_panels(self):
        names = self.random.choice(["a", "b", "a,b", "all"])
        return names, [model for name, model in self.models.items() if names == "all" or name in names]

    def fill(self):
        (names, models), sender = self.choose_panels(), self.random.choice(self.owners)
        layer, colour = self.random.choice([0, 0, 1, 5, 9]), self.random.choice(COLOURS)
        time, owned = self.random.choice(["", "", "for=1h", "for=2ms"]), self.random.random() < .4
        options = f"layer={layer} {time} owned={owned}"
        if self.random.random() < .5:
            sender.call(f"fill {names} #{bytes(colour).hex()} {options}")
        else:
            sender.call(f"{self.random.choice(['show', 'play'])} {names} {options}", png(flat(KEY, colour)))
        for model in models:
            model.put(layer, bool(time), None if time == "for=2ms" else colour, sender if owned else None)
        if time == "for=2ms":
            self.wait_for_timers()

    def clear(self):
        (names, models), layer = self.choose_panels(), self.random.choice([0, 1, 5, 5, 9, 9])
        self.client.call(f"clear {names} layer={layer}")
        for model in models:
            model.put(layer, False, None)

    def disconnect(self):
        leaver = self.owners.pop(0)
        leaver.call("press idle hold=yes")
        leaver.close()
        eventually(lambda: not self.client.panel("idle")["pressed"])
        self.owners.append(self.daemon.connect())
        for model in self.models.values():
            for place in [place for place, (_, owner) in model.held.items() if owner is leaver]:
                model.take_off(place)

    def swap_deck(self):
        starts = self.random.sample(PANELS, self.random.randint(0, 2))
        self.deck = dict(zip("xy", self.random.sample(COLOURS[1:], 2)))
        self.client.call("deck load", bundle(
            "state x 0\nstate y 0\n" + "".join(f"start x panel={name}\n" for name in starts)
            + "frame x 1 0s\nframe y 2 0s\nmove x press y\nmove y press x\n",
            {("64x48-color", number): flat(KEY, colour) for number, colour in enumerate(self.deck.values(), 1)}))
        for name, model in self.models.items():
            if name in starts:
                self.enter(model, "x")
            elif model.state:
                model.take_off((0, False))

    def erase(self):
        self.client.call("store erase")
        self.deck = {}
        for model in self.models.values():
            if model.state:
                model.take_off((0, False))

    def goto(self):
        names, models = self.choose_panels()
        if self.deck:
            self.client.call(f"goto {names} y")
            for model in models:
                self.enter(model, "y")

    def press(self):
        name, model = self.random.choice(list(self.models.items()))
        with self.daemon.subscribe("context") as events:
            self.client.call(f"press {name}")
            event = events.event("release")
        assert (int(event["layer"]), event["state"]) == (max(model.held)[0], model.status()[1])
        if model.state and max(model.held) == (0, False):
            self.enter(model, "y" if model.state == "x" else "x")

    def enter(self, model, state):
        model.put(0, False, self.deck[state], state=state)

    def wait_for_timers(self):
        """Timers run in the order of their deadlines, and this one's is later."""
        self.client.call("press idle for=10ms")

    def step(self):
        action, = self.random.choices(
            [self.fill, self.clear, self.disconnect, self.swap_deck, self.erase, self.goto, self.press], [8, 7, 2, 2, .5, 2, 6])
        action()
        for name, model in self.models.items():
            panel = self.client.panel(name)
            assert (colour_of(self.client, name), (panel["layers"], panel["state"])) == (model.colour(), model.status()), \
                f"{name} after {action.__name__}"


@pytest.mark.parametrize("seed", range(4))
def test_whatever_clients_do_the_highest_layer_shows(start_daemon, seed):
    trial = Trial(start_daemon(board(*((name, "isc15anp4-30k", "") for name in [*PANELS, "idle"]))), seed)
    for _ in range(300):
        trial.step()
