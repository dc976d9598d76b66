import shutil
import subprocess
import time

import pytest

from harness import PATIENCE, SIZES, SOURCE, Daemon, eventually, flat, noise, png, program, same
from stored import BLACK, BLUE, GREEN, KEY, RED, WHITE, block, bundle, colour_of, files_in, get, load, put, still_deck

EMPTY = {"pictures": {}, "blocks": {"color": [], "rocker": []}, "deck": None, "damaged": []}


def listed(client):
    return {key: value for key, value in client.json("store list").items() if key in EMPTY}


def another_daemon(daemon):
    return subprocess.run([program("oledd"), "--simulate", "--dbus", "none", "--store", daemon.store,
                           "--socket", daemon.dir / "other"], capture_output=True, text=True, timeout=PATIENCE)


def test_what_was_acknowledged_survives_a_kill(daemon):
    for seed, (panel, size) in enumerate(SIZES.items()):
        daemon.client.call(f"store put {panel} 9999", png(noise(size, seed)))
    daemon.client.call(f"store attribute key 7 {block(7, reserved=0xBEEF).lower()}")
    daemon.client.call(f"store attribute rocker 7 {block(7, end=9)}")
    daemon.kill()
    client = daemon.start().client
    for seed, (panel, size) in enumerate(SIZES.items()):
        assert same(get(client, panel, 9999), noise(size, seed))
    assert client.call("store attribute 96x64-color 7").decode() == block(7, reserved=0xBEEF) + "\n"
    assert client.call("store attribute rocker 7").decode() == block(7, end=9) + "\n"
    assert (daemon.store / "content/96x64-mono/9999.png").is_file()


def test_remove_and_erase(client):
    put(client, "key", 1, RED)
    put(client, "key", 2, GREEN)
    client.call(f"store attribute key 2 {block(2)}")
    client.call("store remove key 1")
    client.call("store attribute key 2 none")
    assert listed(client) == {**EMPTY, "pictures": {"64x48-color": [2]}}
    client.call("deck load", still_deck("a", BLUE))
    client.call("fill display white")
    client.call("store erase")
    assert listed(client) == EMPTY
    assert (client.panel("key")["state"], colour_of(client, "key"), colour_of(client, "display")) == ("", BLACK, WHITE)


@pytest.mark.parametrize("line, code, words", [
    ("store get key 5", "NotFound", "64x48-color picture 5"),
    ("store remove key 5", "NotFound", "64x48-color picture 5"),
    ("store attribute key 5", "NotFound", "block 5"),
    ("store attribute key 5 none", "NotFound", "block 5"),
    ("store get key 0", "InvalidArgument", "address"),
    ("store get key 10000", "InvalidArgument", "9999"),
    ("store get 1x1-color 1", "UnknownPanel", "kind"),
    (f"store attribute key 5 {block(6)}", "InvalidArgument", "own address"),
    (f"store attribute rocker 0 {block(0)}", "InvalidArgument", "address"),
    ("store attribute key 5 0005", "InvalidArgument", "32"),
    (f"store attribute pictiva 5 {block(5)}", "Unsupported", "blocks"),
    ("store commit", "BadRequest", "store begin"),
    ("deck export", "NotFound", "no deck"),
])
def test_a_wrong_request_is_explained_and_changes_nothing(client, line, code, words):
    refusal = client.refusal(line)
    assert refusal.code == code and words in refusal.message
    assert listed(client) == EMPTY


def test_a_transaction_is_hidden_until_it_is_committed(daemon, client):
    put(client, "key", 1, RED)
    writer = daemon.connect()
    for line in "store begin", "store erase", f"store attribute key 3 {block(3)}":
        writer.call(line)
    put(writer, "key", 2, GREEN)
    writer.call("deck load", still_deck("a", BLUE))
    assert writer.refusal("deck load", still_deck("b", RED)[:-1]).code == "InvalidArgument"
    assert listed(client) == {**EMPTY, "pictures": {"64x48-color": [1]}}
    writer.call("store commit")
    after = listed(client)
    assert (after["pictures"], after["blocks"]["color"], after["deck"]["states"]) == ({"64x48-color": [2]}, [3], ["a"])
    assert colour_of(client, "key") == BLUE


def test_transactions_are_limited_and_leaving_aborts(daemon, client):
    writers = [daemon.connect() for _ in range(8)]
    for writer in writers:
        writer.call("store begin")
        put(writer, "key", 1, RED)
    assert client.refusal("store begin").code == "Busy"
    client.call("store erase")
    writers[0].call("store abort")
    for writer in writers[1:]:
        writer.close()
    eventually(lambda: not list(daemon.store.glob("staging*")))
    assert listed(client) == EMPTY
    client.call("store begin")


def test_a_stalled_bundle_holds_up_no_other_write_and_no_stop(daemon, client):
    large = bundle("state a 0\nframe a 1 0s\n", {("96x64-color", n): noise((96, 64), n) for n in range(1, 100)})
    stalled = daemon.connect()
    stalled.socket.sendall(f"deck load size={len(large)}\n".encode() + large[:-1000])
    eventually(lambda: list(daemon.store.glob("staging*/*/*/*.png")))
    client.call("deck load", still_deck("b", RED))
    assert daemon.restart().client.json("store list")["deck"]["states"] == ["b"]
    assert not list(daemon.store.glob("staging*"))


def test_live_content_states_and_a_restart_write_nothing(daemon):
    load(daemon, "[start]\nkey = a\n[state a]\ninterval = 5ms\non-end = b\n"
                 "[state b]\ntext = b\ninterval = 5ms\non-end = a\non-press = a\n")
    before = files_in(daemon.store)
    events = daemon.restart().subscribe()
    for _ in range(10):
        events.event("state", state="b")
    for line in "press key", "fill key red", "goto key a", "pause", "resume", "brightness key 3", "store list":
        daemon.client.call(line)
    daemon.stop()
    assert files_in(daemon.store) == before


def test_a_damaged_picture_is_named_once_shown_as_black_and_kept(daemon):
    put(daemon.client, "key", 5, RED)
    path = daemon.store / "content/64x48-color/0005.png"
    spoilt = path.read_bytes()[:-30]
    path.write_bytes(spoilt)
    client = daemon.client
    for _ in range(2):
        client.call("goto key 5")
    assert colour_of(client, "key") == BLACK
    assert daemon.log().count("0005.png is damaged") == 1
    assert [item["file"] for item in listed(client)["damaged"]] == ["content/64x48-color/0005.png"]
    assert "0005.png is damaged" in client.refusal("store get key 5").message
    put(client, "key", 5, GREEN)
    assert colour_of(client, "key") == GREEN and listed(client)["damaged"] == []
    assert [kept.read_bytes() for kept in (daemon.store / "damaged").iterdir()] == [spoilt]


def test_a_damaged_deck_is_passed_over_and_the_rest_still_runs(daemon):
    daemon.client.call("deck load", still_deck("a", RED))
    put(daemon.client, "key", 1, GREEN)
    path = daemon.store / "content/deck/states.txt"
    path.write_text(path.read_text().replace("0s", "1s"))
    assert colour_of(daemon.restart().client, "key") == GREEN
    assert "deck/states.txt is damaged" in daemon.log()


def test_a_second_daemon_is_refused(daemon):
    done = another_daemon(daemon)
    assert done.returncode != 0 and "in use by another oledd" in done.stderr


def test_a_newer_format_is_refused_untouched(daemon):
    put(daemon.client, "key", 1, RED)
    daemon.stop()
    (daemon.store / "format").write_text("oledd store format 99\n")
    before = files_in(daemon.store)
    done = another_daemon(daemon)
    assert done.returncode != 0 and "format 99" in done.stderr
    assert files_in(daemon.store) == before


def test_a_store_that_cannot_be_made_does_not_stop_the_daemon(daemon):
    daemon.stop()
    shutil.rmtree(daemon.store)
    daemon.store.write_text("in the way")
    client = daemon.start().client
    client.call("fill key red")
    assert colour_of(client, "key") == RED and not client.json("store list")["writable"]
    assert "Not a directory" in client.refusal("deck load", still_deck("a", RED)).message


@pytest.fixture
def on_small_disk():
    daemon = Daemon()
    daemon.store.mkdir()
    if subprocess.run(["mount", "-t", "tmpfs", "-o", "size=96k", "tmpfs", daemon.store], capture_output=True).returncode:
        daemon.close()
        pytest.skip("mounting is not allowed")
    try:
        yield daemon.start()
        daemon.stop()
    finally:
        daemon.kill()
        subprocess.run(["umount", daemon.store], check=True)
        daemon.close()


def test_a_full_or_read_only_disk_keeps_the_old_deck_running(on_small_disk):
    daemon = on_small_disk
    daemon.client.call("deck load", still_deck("old", RED))
    large = bundle("state a 0\nframe a 1 0s\n", {("64x48-color", n): noise(KEY, n) for n in range(1, 200)})
    refusal = daemon.client.refusal("deck load", large)
    assert refusal.code == "StoreFailed" and "No space left" in refusal.message
    assert colour_of(daemon.client, "key") == RED
    put(daemon.client, "key", 9, GREEN)

    daemon.stop()
    subprocess.run(["mount", "-o", "remount,ro", daemon.store], check=True)
    client = daemon.start().client
    assert "Read-only" in client.refusal("store put key 1", png(flat(KEY, BLUE))).message
    assert "Read-only" in client.refusal("store erase").message
    assert (client.panel("key")["state"], colour_of(client, "key")) == ("old", RED)


def test_a_store_of_format_1_opens_and_runs(daemon):
    """The fixture stands for what users have on their boards: never write it again."""
    daemon.stop()
    shutil.copytree(SOURCE / "tests/fixtures/store-format-1", daemon.store, dirs_exist_ok=True)
    client = daemon.start().client
    content = client.json("store list")
    assert (content["damaged"], content["kit_code"]) == ([], 1)
    assert content["deck"]["states"] == ["Café ouvert", "fermé", "blink", "rest"]
    assert (colour_of(client, "key"), client.panel("key")["brightness"], client.panel("display")["brightness"]) == (GREEN, 9, 4)
    assert (client.panel("frameless")["state"], colour_of(client, "frameless")) == ("3", BLUE)
    assert client.call("store attribute rocker 1").decode() == block(1, targets=(1, 0, 0, 0), reserved=0xBEEF) + "\n"
    assert same(client.glass("rocker"), get(client, "rocker", 1)) and colour_of(client, "rocker") == WHITE

    events = daemon.subscribe()
    client.call("press key")
    events.event("state", panel="display", state="rest")
    assert (colour_of(client, "key"), colour_of(client, "display")) == (RED, BLUE)
    client.call("deck load", client.call("deck export"))
    assert not (daemon.store / "damaged").exists()


@pytest.mark.soak
def test_an_idle_transaction_lapses_and_its_client_is_told(daemon, client):
    idlers = [daemon.connect() for _ in range(8)]
    for idler in idlers:
        idler.call("store begin")
        put(idler, "key", 1, RED)
    assert client.refusal("store begin").code == "Busy"
    time.sleep(40)
    put(idlers[7], "key", 2, RED)
    eventually(lambda: len(list(daemon.store.glob("staging.*"))) == 1, 60)
    client.call("store begin")
    assert idlers[0].refusal("store remove key 1").code == idlers[0].refusal("store commit").code == "Timeout"
    idlers[1].call("store abort")
    idlers[2].call("store begin")
    assert client.json("store list")["pictures"] == {}
    idlers[7].call("store commit")
    assert client.json("store list")["pictures"] == {"64x48-color": [1, 2]}
