"""Whole screens: rows and cells, as the simulated parts show them."""
import io
import json
import random
import re

import pytest
from PIL import Image, ImageChops

from harness import SOURCE, board, eventually, same
from test_modules import module
from test_qr import scan

EXAMPLES = [path for path in sorted((SOURCE / "examples/decks").iterdir())
            if (path / "deck.ini").read_text().startswith("; For any board with one panel.")]
VALUES = "[value a]\n[value b]\n[value list]\nformat = lines\n[value doc]\nformat = json\n"
RED, GREEN, NAVY = (255, 0, 0), (0, 255, 0), (0, 0, 132)


def one_panel(model, more=""):
    return module(model) + more if re.match("ssd|sh", model) else board(("m", model, more))


def load(daemon, lines, verb="load", check=True):
    """The state's first line is line 10."""
    icon = Image.new("RGBA", (16, 16))
    icon.paste("white", (4, 4, 12, 12))
    icon.save(daemon.dir / "dot.png")
    (daemon.dir / "deck.ini").write_text(f"{VALUES}[start]\nm = s\n[state s]\n{lines}\n")
    return daemon.ctl("deck", verb, daemon.dir / "deck.ini", check=check)


def shown(daemon, **values):
    for name, text in values.items():
        daemon.client.call(f"set {name} {json.dumps(str(text), ensure_ascii=False)}")
    daemon.client.call("sync")
    return daemon.client.glass("m")


def bands(picture):
    """The top and bottom of each run of rows that have ink."""
    inked = "".join("#" if picture.crop((0, y, picture.width, y + 1)).getbbox() else " " for y in range(picture.height))
    return [run.span() for run in re.finditer("#+", inked)]


def colours(picture):
    return {colour for _, colour in picture.getcolors(1 << 16)}


@pytest.fixture
def colour(start_daemon):
    return start_daemon(one_panel("ssd1351-128x128"))


@pytest.mark.parametrize("model", ["ssd1306-128x32", "ssd1306-128x64", "ssd1327-128x128", "is18wwc1w", "os128064pk16"])
def test_four_bare_rows_are_even_and_the_shift_cuts_nothing_off(start_daemon, model):
    daemon = start_daemon(one_panel(model))
    assert "0 warnings" in load(daemon, "row = HELLO {a}\nrow = THE\n cell = {b}\nrow = TITLE\nrow = FILE").stdout
    shown(daemon, a="ELF", b="LIFE")
    home = daemon.client.snapshot("m")
    rows = bands(home)
    assert len(rows) == 4 and len({bottom - top for top, bottom in rows}) == 1
    assert len({later[0] - earlier[0] for earlier, later in zip(rows, rows[1:])}) == 1
    left, _, right, _ = home.getbbox()
    assert 2 <= left <= 4 and home.width - 5 <= right <= home.width - 2
    daemon.reload(one_panel(model, "shift-after = 1s\n"))
    eventually(lambda: daemon.client.panel("m")["idle"] == "shifted")
    glass = daemon.client.glass("m")
    assert same(glass.crop(glass.getbbox()), home.crop(home.getbbox()))


def test_a_stored_label_that_the_shift_would_cut_is_a_warning(start_daemon):
    daemon = start_daemon(one_panel("ssd1306-128x32"))
    assert "write each as a row" in load(daemon, r'text = "a\nb\nc\nd"').stderr
    assert "0 warnings" in load(daemon, r'text = "a\nb\nc\n{a}"').stdout


def test_a_label_keeps_its_baseline_and_leaves_its_neighbours_alone(start_daemon):
    daemon = start_daemon(one_panel("ssd1306-128x64"))
    load(daemon, "row = {a}\n cell = 12:45\nrow = Two\nrow = Three\nrow = Four")
    first = shown(daemon, a="H")
    for text in ["Hg", "HÉ", "H(y)", "H.168.1.20"]:
        left, _, right, bottom = ImageChops.difference(first, shown(daemon, a=text)).getbbox()
        assert left > 8 and right < 92 and bottom <= 18, text


def test_the_panel_shows_after_any_changes_what_it_would_show_if_it_were_drawn_anew(colour):
    load(colour, "row = {a}\n cell = {b}\nrow = Hot\n hidden = a < 50\n icon = dot.png\n tint = {b}\n"
                 "rows = {list}\n cell =\n bar = {a}\n if = b == \"red\"\n meter-color = red")
    rng, pictures = random.Random(1), set()
    choices = {"a": [1, 49, 50, 99, "a rather long text"], "b": ["red", "lime", ""], "list": ["", "x", "x\ny", "y\nz\nx"]}
    for _ in range(20):
        for name in rng.choices(list(choices), k=3):
            kept = shown(colour, **{name: rng.choice(choices[name])})
        colour.client.call("fill m black")
        colour.client.call("goto m s")
        assert same(kept, shown(colour))
        pictures.add(kept.tobytes())
    assert len(pictures) > 10


def test_a_sync_waits_for_values_that_came_during_a_drawing(colour):
    load(colour, "row = {a}\nrow = {b}")
    expected = shown(colour, a="last", b="last")
    for _ in range(30):
        shown(colour, a=0, b=0)
        colour.client.socket.sendall(b"set a last\nset b last\nsnapshot m source=simulator\n")
        *_, picture = [colour.client.reply() for _ in range(3)]
        assert same(Image.open(io.BytesIO(picture)), expected)


def test_a_cell_takes_its_first_true_case_over_its_own_keys_and_the_defaults(colour):
    load(colour, "color = red\nrow = Own\n if = a > 5\n  color = lime\n if = a > 1\n  background = navy\nrow = Other")
    assert RED in colours(shown(colour, a=0)) and not {GREEN, NAVY} & colours(shown(colour))
    assert {RED, NAVY} <= colours(shown(colour, a=2))
    assert {RED, GREEN} <= colours(shown(colour, a=9)) and NAVY not in colours(shown(colour))


def test_a_list_has_a_row_for_each_entry_that_is_not_hidden(colour):
    load(colour, "row = LIST\nrows = {doc.items}\n text = {doc.name}\n hidden = doc.off")
    assert len(bands(shown(colour))) == 1
    listed = shown(colour, doc=json.dumps({"items": [{"name": "ONE"}, {"name": "TWO", "off": True}, {"name": "SIX"}]}))
    load(colour, "row = LIST\nrows = {list}")
    assert len(bands(listed)) == 3 and same(listed, shown(colour, list="ONE\nSIX"))
    assert len(bands(shown(colour, list="E\n" * 200))) > 10


def test_a_marquee_goes_on_while_another_cell_ticks(start_daemon):
    daemon = start_daemon(one_panel("ssd1306-128x64"))
    load(daemon, "row = A title that is a good deal too long for the panel\n overflow = scroll\nrow = {a}")
    ticks, title = iter(range(10 ** 6)), (0, 0, 128, 30)
    first = shown(daemon).crop(title)
    eventually(lambda: not same(first, shown(daemon, a=next(ticks)).crop(title)))


def test_each_graph_has_the_past_of_its_own_value(colour):
    load(colour, "row =\n graph = {a}\nrow =\n graph = {b}")
    before = shown(colour, b=90)
    for sample in range(30):
        after = shown(colour, a=50 + sample)
    left, _, _, bottom = ImageChops.difference(before, after).getbbox()
    assert left < 70 and bottom <= 64


@pytest.mark.parametrize("lines", ["icon = dot.png\ntext = Lamp", "image = dot.png", "row = Lamp\nicon = dot.png"])
def test_tint_and_background_follow_values_beside_an_icon_also_after_a_restart_and_an_export(colour, lines):
    load(colour, f"{lines}\ntint = {{a}}\nbackground = {{b}}")
    assert {RED, NAVY} <= colours(shown(colour, a="red", b="navy"))
    changed = shown(colour, a="lime", b="red")
    assert {GREEN, RED} <= colours(changed) and NAVY not in colours(changed)
    bundle = colour.client.call("deck export")
    assert bundle.startswith(b"oledd-bundle 3\n")
    colour.ctl("deck", "export", colour.dir / "exported")
    colour.ctl("deck", "load", colour.dir / "exported")
    colour.restart()
    assert colour.client.call("deck export") == bundle and same(changed, shown(colour, a="lime", b="red"))


def test_a_case_of_the_state_changes_the_defaults_of_its_cells_and_survives_an_export(colour):
    load(colour, "color = red\nif = a\n color = lime\nrow = One\n if = b\n  text = Two")
    colour.ctl("deck", "export", colour.dir / "exported")
    colour.ctl("deck", "load", colour.dir / "exported")
    assert RED in colours(shown(colour, a=0)) and GREEN in colours(one := shown(colour, a=1))
    assert GREEN in colours(two := shown(colour, b=1)) and not same(one, two)
    assert load(colour, "if = a\n color = lime\nrow = One\n width = x", "check", check=False).stderr.count("neither") == 1


def test_an_action_among_the_cells_is_the_states(start_daemon):
    daemon = start_daemon(one_panel("isf15acp4", "switch = A"))
    load(daemon, "row = One\n cell = Two\n if = a\n color = red\non-press = t\n[state t]\ntext = T")
    daemon.client.call("press m")
    eventually(lambda: daemon.client.panel("m")["state"] == "t")


def test_check_names_the_line_and_the_panel_of_what_will_not_fit(start_daemon):
    daemon = start_daemon(module("ssd1306-128x32") + module("ssd1327-128x128", "large", 2))
    lines = "row = 1\nrow = 2\n if = a\n text = Much too long for one line of it\nrow = 3\nrow = 4\nrow = 5\n[start]\nlarge = s"
    warnings = load(daemon, lines, "check").stderr
    assert re.search(r":12: .*on m \(128x32\), the label does not fit", warnings)
    assert re.search(r":16: .*on m \(128x32\), there is no room for this", warnings)
    assert not re.search("on large.*no room", warnings)


@pytest.mark.parametrize("lines, message", [
    ("cell = x", ':10: cell comes after a "row =" line'),
    ("width = 5", ':10: width comes after a "row =" line'),
    ("row = x\nheight = 0%", ":11: height: \"0%\" is neither"),
    ("row = x\nheight = 5\ncell = y\nheight = 6", ":13: height was already given for this row"),
    ("row = x\ncolor = red\ncolor = blue", ":12: color was already given on line 11"),
    ("row = x\ntext = y", ":11: the cell has its text on line 10 already"),
    ("row = x\nif = a\nwidth = 5", ":12: width is the same in every case"),
    ("row = x\nhidden = nothing", 'there is no value "nothing"'),
    ("rows = list", ":10: rows takes a value in braces"),
    ("text = x\nrow = y", ":10: a state with rows shows only those"),
    ("row = x\nimage = dot.png", ":11: a cell has no image"),
    ("row = x\nicon = lost.png", "lost.png"),
    (f"row = x\nicon = {SOURCE}/examples/pictures/equaliser.gif", "cannot be an animation"),
    ("image = dot.png\nimage = dot.png\ntint = {a}", ":12: beside several pictures"),
    ("row = x\n" + "cell = y\n" * 8, ":18: a row has at most 8 cells"),
    ("row = x\n" * 65, ":74: a state has at most 64 rows"),
    ("row = x\n" + "if = a\n" * 17, ":27: a cell has at most 16 cases"),
], ids=range(17))
def test_a_mistake_in_rows_is_explained(colour, lines, message):
    done = load(colour, lines, "check", check=False)
    assert done.returncode != 0 and message in done.stderr.replace(" error:", "")


@pytest.mark.parametrize("model", ["ssd1306-128x32", "ssd1306-128x64", "ssd1351-128x128", "is18wwc1w", "os128064pk16"])
def test_the_example_screens_are_short_load_without_a_warning_and_export_to_the_same(start_daemon, model):
    daemon = start_daemon(one_panel(model))
    assert len(EXAMPLES) == 8
    for deck in EXAMPLES:
        assert len((deck / "deck.ini").read_text().splitlines()) < 30
        warnings = daemon.ctl("deck", "load", deck).stderr
        assert "warning" not in warnings or ((deck.name, model) == ("address", "ssd1306-128x32") and "QR" in warnings)
        assert shown(daemon).getbbox()
        bundle = daemon.client.call("deck export")
        daemon.ctl("deck", "export", daemon.dir / deck.name)
        daemon.ctl("deck", "load", daemon.dir / deck.name)
        assert daemon.client.call("deck export") == bundle, deck.name


@pytest.mark.parametrize("model", ["ssd1306-128x64", "ssd1351-128x128", "is18wwc1w"])
def test_a_code_in_a_cell_can_be_scanned(start_daemon, tmp_path, model):
    daemon = start_daemon(one_panel(model))
    load(daemon, "row = Scan\n cell =\n qr = http://{a}")
    assert scan(shown(daemon, a="192.168.100.200"), tmp_path) == "http://192.168.100.200"


def test_the_manual_shows_an_example_as_it_is():
    assert (SOURCE / "examples/decks/stats/deck.ini").read_text().split("\n", 2)[2] in (SOURCE / "docs/screens.md").read_text()
