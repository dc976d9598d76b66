import shutil
import subprocess

import pytest

from harness import SOURCE, board, flat, noise, program, same
from stored import BLACK, BLUE, GREEN, KEY, RED, colour_of, load, put

DECKS = SOURCE / "examples/decks"


def frames(daemon):
    """The state, picture and time of each frame, as stored."""
    lines = (daemon.store / "content/deck/states.txt").read_text().splitlines()
    return [line.split(" ", 2)[2] for line in lines if line.split()[1] == "frame"]


@pytest.mark.parametrize("name", sorted(path.name for path in DECKS.iterdir()
                                        if "any board" not in (path / "deck.ini").read_text()))
def test_an_example_loads_without_a_warning_and_its_export_loads_to_the_same(start_daemon, name):
    boards = {"README": board(("mute", "isf15acp4", "switch = A")), "sixteen": (SOURCE / "conf/sixteen-keys.conf").read_text()}
    heading = (DECKS / name / "deck.ini").read_text().split("\n")[0]
    daemon = start_daemon(next((config for words, config in boards.items() if words in heading), None))
    assert "0 warnings" in daemon.ctl("deck", "load", DECKS / name / "deck.ini").stdout
    if "\nif = " in (DECKS / name / "deck.ini").read_text():
        # An export makes a last case of a state's own lines, and is the same from then on.
        daemon.ctl("deck", "export", daemon.dir / "with-last-cases")
        daemon.ctl("deck", "load", daemon.dir / "with-last-cases")
    first = daemon.client.call("deck export")
    daemon.ctl("deck", "export", daemon.dir / "exported")
    daemon.ctl("store", "erase")
    daemon.ctl("deck", "load", daemon.dir / "exported")
    assert daemon.client.call("deck export") == first


def test_a_deck_replaces_the_old_one_and_leaves_other_content_alone(daemon, client):
    put(client, "key", 9, BLUE)
    load(daemon, "[start]\nkey = a\ndisplay = a\n[setup]\nbrightness = 3\n[state a]\nbackground = red\n")
    client.call("fill frameless blue")
    assert client.panel("key")["brightness"] == 3
    load(daemon, "[start]\nkey = b\n[state b]\nbackground = lime\n")
    assert [colour_of(client, name) for name in ("key", "display", "frameless")] == [GREEN, BLACK, BLUE]
    assert (client.panel("display")["state"], client.panel("key")["brightness"]) == ("", 15)
    assert client.refusal("goto key a").code == "UnknownState"
    assert client.json("store list")["pictures"] == {"64x48-color": [9]}


def test_a_deck_with_an_error_names_file_and_line_and_changes_nothing(daemon, client):
    load(daemon, "[start]\nkey = a\n[state a]\nbackground = red\n")
    done = load(daemon, "[start]\nkey = b\n[state b]\nimage = gone.png\non-press = c\n", check=False)
    assert done.returncode == 1
    assert f"{daemon.dir}/deck.ini:4: gone.png" in done.stderr and f"{daemon.dir}/deck.ini:5: " in done.stderr
    assert colour_of(client, "key") == RED


def test_a_gif_keeps_its_timing_and_loop_count_unless_it_alone_has_the_intervals(daemon):
    first, *rest = (flat(KEY, colour) for colour in (RED, GREEN, BLUE))
    first.save(daemon.dir / "a.gif", save_all=True, append_images=rest, duration=[30, 0, 250])
    first.save(daemon.dir / "b.bmp")
    load(daemon, "[start]\nkey = own\n[state own]\nimage = a.gif\n[state mixed]\nimage = a.gif\nimage = b.bmp\n"
                 "interval = 2s\n[state fast]\nimage = a.gif\ninterval = 20ms\n")
    assert frames(daemon) == ["own 1 30ms", "own 2 100ms", "own 3 250ms", "mixed 1 30ms", "mixed 2 100ms",
                              "mixed 3 250ms", "mixed 4 2s", "fast 1 20ms", "fast 2 20ms", "fast 3 20ms"]
    assert "state own 1\n" in (daemon.store / "content/deck/states.txt").read_text()


def test_a_state_looks_as_the_same_live_content_does(daemon, client):
    icon = SOURCE / "examples/pictures/camera.png"
    load(daemon, f"[start]\nrocker = a\nkey = a\n[state a]\nimage = {icon}\ntext = Über\ncolour = yellow\nalign = left\n")
    for panel in "key", "rocker":
        stored = client.glass(panel)
        client.call(f"text {panel} Über color=yellow align=left", icon.read_bytes())
        assert same(stored, client.glass(panel))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_deck_saved_on_windows_works(daemon, client, encoding):
    (daemon.dir / "Mes icônes").mkdir()
    noise(KEY).save(daemon.dir / "Mes icônes/été 1.png")
    text = "[Start]\r\nKey = Été\r\n\r\n[State Été]\r\nImage = Mes icônes\\été 1.PNG\r\n"
    (daemon.dir / "deck.ini").write_bytes(text.encode(encoding))
    daemon.ctl("deck", "load", daemon.dir / "deck.ini")
    assert client.panel("key")["state"] == "Été" and same(client.glass("key"), noise(KEY))


def without_daemon(tmp_path, *words):
    return subprocess.run([program("oledctl"), "--socket", tmp_path / "none", "deck", *words],
                          capture_output=True, text=True, check=True).stdout


def test_check_needs_no_daemon(tmp_path):
    assert "3 states" in without_daemon(tmp_path, "check", DECKS / "mute/deck.ini")


@pytest.mark.skipif(not shutil.which("dot"), reason="needs Graphviz")
def test_graphviz_reads_the_graph(tmp_path):
    graph = without_daemon(tmp_path, "graph", SOURCE / "tests/fuzz/deck/live.ini")
    plain = subprocess.run(["dot", "-Tplain"], input=graph, capture_output=True, text=True, check=True).stdout
    assert (plain.count("\nnode "), plain.count("\nedge ")) == (5, 9) and '"temp >= 70.5"' in plain
