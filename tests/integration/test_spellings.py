"""Decks, configurations and command lines as people type them."""
import subprocess

import pytest

from harness import board, eventually, noise, program, same
from stored import KEY, load

START = "[start]\nkey = a\n[state a]\n"
QUOTES = "single quotes are part of the value"
COMMA = "decimal point, not a comma"


def check_deck(folder, text):
    (folder / "deck.ini").write_bytes(text if isinstance(text, bytes) else text.encode())
    return subprocess.run([program("oledctl"), "--socket", folder / "none", "deck", "check", folder],
                          capture_output=True, text=True)


def check_config(folder, keys, encoding="utf-8"):
    (folder / "oledd.conf").write_text(board(("key", "isf15acp4", keys)), encoding)
    return subprocess.run([program("oledd"), "--check", "--simulate", "--config", folder / "oledd.conf"],
                          capture_output=True, text=True)


def test_a_configuration_takes_other_spellings(start_daemon):
    daemon = start_daemon(board(("key", "isf15acp4", "Colours = 256\ndim_after = 20 milliseconds\noff after = OFF\n"
                                                     "wake_only = true\nswitch = A active_low")))
    assert daemon.client.panel("key")["colors"] == 256
    eventually(lambda: daemon.client.panel("key")["idle"] == "dimmed")


@pytest.mark.parametrize("keys, cause", [
    ("dim-after = 1,5s", COMMA), ("clock = 4,5MHz", COMMA), ("rotate = '90'", QUOTES),
    ("dim-after = 1s\ndim_after = 2s", "already"), ("debounce = off", "not a duration"),
])
def test_a_configuration_is_refused_with_the_cause(tmp_path, keys, cause):
    done = check_config(tmp_path, keys)
    assert done.returncode != 0 and cause in done.stderr


@pytest.mark.parametrize("name, warning", [("Entrée", "Windows-1252"), ("'A'", QUOTES)])
def test_a_doubtful_name_in_a_configuration_is_kept_with_a_warning(tmp_path, name, warning):
    done = check_config(tmp_path, f"switch = {name}", "cp1252")
    assert done.returncode == 0 and name in done.stdout
    assert "oledd.conf:9: warning: " in done.stderr and warning in done.stderr


@pytest.mark.parametrize("typed, plain", [
    ("text = A\nFont_Size = 12px\nmeter colour = red\nbar = 5\nalign = Centre\nbold = true\nblink = off",
     "text = A\nfont-size = 12\nmeter-color = red\nbar = 5\nalign = center\nbold = yes"),
    ('on_press = "b c", "display:a", "rocker" : "b c"', "on-press = b c, display:a, rocker:b c"),
    ('image = a.png\nimage = a.png\ninterval = "2 seconds", "20 minutes"', "image = a.png\nimage = a.png\ninterval = 2s,20min"),
    ("on-press = 1,display:1", "on-press = 1, display:1"),
])
def test_a_deck_takes_other_spellings(daemon, client, typed, plain):
    noise(KEY).save(daemon.dir / "a.png")
    exports = []
    for keys in typed, plain:
        load(daemon, f"{START}{keys}\n[state b c]\n[state 1]\n")
        exports.append(client.call("deck export"))
    assert exports[0] == exports[1]


@pytest.mark.parametrize("line, cause", [
    ("interval = 1,5s", COMMA), ('interval = 1s, "0,5 s"', COMMA), ("blink = 1,5s", COMMA), ("bar = 0,5", COMMA),
    ("range = 0..1,5", COMMA), ("color = 'red'", QUOTES), ("image = 'a.png'", QUOTES), ("on-press = a, key2:'a'", QUOTES),
    ("interval = '1s'", QUOTES), ("image = a.png # the microphone", "start a comment with ';'"),
    ("icon = a.png\t#mic", "start a comment with ';'"),
])
def test_a_deck_is_refused_once_with_the_cause(tmp_path, line, cause):
    noise(KEY).save(tmp_path / "a.png")
    done = check_deck(tmp_path, START + line)
    assert done.returncode == 1 and cause in done.stderr and "has 1 error" in done.stderr


@pytest.mark.parametrize("name", ["'a.png'", "take # 2.png"])
def test_a_file_may_have_quotes_or_a_hash_in_its_name(tmp_path, name):
    noise(KEY).save(tmp_path / name, "PNG")
    done = check_deck(tmp_path, f"{START}image = {name}")
    assert done.returncode == 0 and "deck.ini:" not in done.stderr


@pytest.mark.parametrize("value, label, warns", [("'A'", "'A'", True), ("\"'A'\"", "'A'", False), ("'til # 2", "'til # 2", False)])
def test_a_label_keeps_its_single_quotes(daemon, client, value, label, warns):
    assert (QUOTES in load(daemon, f"{START}text = {value}").stderr) == warns
    stored = client.glass("key")
    daemon.ctl("text", "key", label)
    assert same(stored, client.glass("key"))


def test_a_deck_in_windows_1252_is_read_with_one_warning(daemon, client):
    (daemon.dir / "deck.ini").write_bytes("; café\n[start]\nkey = Été €\n[state Été €]\n".encode("cp1252"))
    warnings = daemon.ctl("deck", "load", daemon.dir / "deck.ini").stderr
    assert warnings.count("Windows-1252") == 1 and "deck.ini:3: " in warnings
    assert client.panel("key")["state"] == "Été €"


def test_a_stray_byte_in_a_comment_leaves_utf_8_as_it_is(daemon, client):
    (daemon.dir / "deck.ini").write_bytes("[start]\nkey = é\n[state é] ; caf".encode() + b"\xe9")
    daemon.ctl("deck", "load", daemon.dir / "deck.ini")
    assert client.panel("key")["state"] == "é"


@pytest.mark.parametrize("move", ["on-press = bb", "on-pres = b", "on-press b"])
def test_one_error_makes_no_state_unreachable(tmp_path, move):
    done = check_deck(tmp_path, f"{START}{move}\n[state b]\non-press = c\n[state c]\n")
    assert "has 1 error" in done.stderr and "unreachable" not in done.stderr


@pytest.mark.parametrize("typed, plain", [
    ("text key A --Colour red --font_size 12px --valign centre", "text key A --color red --size 12"),
    ("text key A --bold=true --dither false --wake on", "text key A --bold"),
    ("text key A --bold=off --blink off --for never", "text key A"),
    ("text key A --max_font_size=9px --for 20minutes", "text key A --max-font-size 9"),
    ("draw key rectangle 2px 2px 12px 9px --colour red", "draw key rectangle 2 2 12 9 --color red"),
])
def test_the_command_line_takes_the_same_spellings(daemon, client, typed, plain):
    daemon.ctl("clear", "key")
    daemon.ctl(*plain.split())
    wanted = client.glass("key")
    daemon.ctl("clear", "key")
    daemon.ctl(*typed.split())
    assert same(wanted, client.glass("key"))


def test_verbs_and_lists_on_the_command_line_take_them_too(daemon):
    assert daemon.ctl("colours", "key").stdout == "65536\n"
    daemon.ctl("watch", "--events", '"press", "hold"', "--timeout", "1 millisecond")


@pytest.mark.parametrize("words, cause", [
    ("fill key red --for 1,5s", COMMA), ("stream key --fps 29,97", COMMA), ("press key --for never", "not a duration"),
])
def test_the_command_line_is_refused_with_the_cause(daemon, words, cause):
    done = daemon.ctl(*words.split(), check=False)
    assert done.returncode == 2 and cause in done.stderr
