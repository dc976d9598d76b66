"""A release's store and programs, with this tree's daemon and library. scripts/test-released runs this."""
import os
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "integration"))
from harness import BUILD, PATIENCE, SIZES, Daemon, eventually, program  # noqa: E402
from stored import block  # noqa: E402

RELEASE = Path(os.environ["OLEDD_RELEASE"]).resolve()

RUNNERS_DECK = """
[value note]
[value fed]
command = echo 5
every = 1h

[start]
key = talk

[page first]
frameless = next

[page second]
frameless = timed

[state talk]
text = {note} {fed}
run = echo press $OLEDD_VALUE_NOTE >>done
run-hold = echo hold >>done
run-release = echo release >>done

[state next]
on-press = second
run = echo turn >>done

[state timed]
on-press = ending

[state ending]
interval = 100ms
on-end = timed
run-end = echo end >>done
"""


def released(name):
    return next(path for path in (RELEASE / "build/src").rglob(name) if path.is_file())


def test_its_store_opens_whole_and_its_oledctl_works_on_this_library():
    def ctl(*words, **environment):
        return subprocess.check_output([released("oledctl"), "--socket", daemon.socket, *map(str, words)],
                                       env={**os.environ, **environment})

    def look(**environment):
        seen = [ctl("store", "list", "--json", **environment), ctl("store", "attribute", "key", 7, **environment)]
        for name in SIZES:
            seen.append(ctl("store", "get", name, 7, "-", **environment))
            if daemon.client.panel(name)["switches"]:
                ctl("press", name, **environment)
            seen.append(daemon.client.panel(name)["state"])
        return [*seen, daemon.client.call("deck export")]

    with closing(Daemon()) as daemon:
        daemon.command[0] = released("oledd")
        daemon.start()
        ctl("deck", "load", RELEASE / "examples/decks/demo/deck.ini")
        ctl("store", "attribute", "key", 7, block(7))
        for name in SIZES:
            ctl("store", "put", name, 7, RELEASE / "examples/pictures/landscape.png")
        daemon.restart()
        before = look()
        daemon.command[0] = program("oledd")
        daemon.restart()
        library = {"LD_LIBRARY_PATH": str(BUILD / "src/clients/liboledd")}
        assert str(BUILD) in subprocess.check_output(["ldd", released("oledctl")], env={**os.environ, **library}, text=True)
        assert look(**library) == before
        assert "damaged" not in daemon.log()


def test_its_runner_keeps_serving_its_deck_across_an_upgrade_of_the_daemon(tmp_path):
    if not (RELEASE / "src/clients/run").exists():
        pytest.skip("this release has no oledctl run")
    done, log, expected = tmp_path / "done", tmp_path / "log", []

    def commands_run():
        assert runner.poll() is None, log.read_text()
        return sorted(done.read_text().splitlines())

    def causes(request, *lines):
        daemon.client.call(request)
        expected.extend(lines)
        eventually(lambda: len(commands_run()) >= len(expected))
        assert commands_run() == sorted(expected), request

    def use_the_deck(note, times_taken_up):
        eventually(lambda: log.read_text().count("running") >= times_taken_up or runner.poll() is not None)
        assert runner.poll() is None, log.read_text()
        eventually(lambda: daemon.client.json("values")["values"].get("fed") == "5")
        causes(f"set note {note}")
        causes("press key", f"press {note}", "release")
        causes("press key hold=yes", "hold")
        causes("release key", "release")
        causes("press frameless", "turn")
        assert daemon.client.panel("frameless")["state"] == "timed"
        causes("press frameless", "end")
        causes("page first")
        causes("press key", f"press {note}", "release")

    done.touch()
    (tmp_path / "deck.ini").write_text(RUNNERS_DECK)
    with closing(Daemon()) as daemon, open(log, "w") as errors:
        daemon.command[0] = released("oledd")
        daemon.start()
        runner = subprocess.Popen([released("oledctl"), "--socket", daemon.socket, "run", tmp_path / "deck.ini"],
                                  stdin=subprocess.DEVNULL, stderr=errors)
        try:
            use_the_deck("before", 1)
            digest = daemon.client.json("status")["deck"]
            daemon.command[0] = program("oledd")
            daemon.restart()
            use_the_deck("after", 2)
            assert daemon.client.json("status")["deck"] == digest
            runner.terminate()
            assert runner.wait(PATIENCE) == 0, log.read_text()
        finally:
            runner.kill()
            runner.wait()
    assert sorted(done.read_text().splitlines()) == sorted(expected)


def stored_files(daemon):
    return {path.relative_to(daemon.store): path.read_bytes() for path in daemon.store.rglob("*")
            if path.is_file() and "wear" not in path.parts}


def test_its_decks_are_stored_byte_for_byte_as_it_stored_them(tmp_path):
    """Its own oledctl makes the bundle, since labels are pictures and may be set better since."""
    for deck in sorted((RELEASE / "examples/decks").iterdir()):
        if 'key called "mute"' in (deck / "deck.ini").read_text().split("\n")[0]:
            continue
        stores = []
        for oledd, oledctl in [(released("oledd"), released("oledctl")), (program("oledd"), released("oledctl")),
                               (program("oledd"), program("oledctl"))]:
            with closing(Daemon()) as daemon:
                daemon.command[0] = oledd
                subprocess.run([oledctl, "--socket", daemon.start().socket, "deck", "load", deck / "deck.ini"], check=True, capture_output=True)
                daemon.stop()
                stores.append(stored_files(daemon))
        assert stores[0] == stores[1] and stores[0].keys() == stores[2].keys(), deck.name
        assert all(stores[2][path] == data for path, data in stores[0].items() if path.suffix != ".png"), deck.name


def test_it_refuses_a_store_of_a_later_format_and_leaves_it_untouched(tmp_path):
    (tmp_path / "deck.ini").write_text("[value n]\nkeep = yes\n[start]\nkey = a\n[state a]\nset = n = 1\n")
    with closing(Daemon()) as daemon:
        daemon.start().ctl("deck", "load", tmp_path / "deck.ini")
        daemon.client.call("press key")
        daemon.stop()
        before = stored_files(daemon)
        done = subprocess.run([released("oledd"), *daemon.command[1:]], capture_output=True, text=True, timeout=PATIENCE)
        assert done.returncode != 0 and "format 3" in done.stderr and stored_files(daemon) == before
