"""A release's store and programs, with this tree's daemon and library. scripts/test-released runs this."""
import os
import subprocess
import sys
from contextlib import closing
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "integration"))
from harness import BUILD, SIZES, Daemon, program  # noqa: E402
from stored import block  # noqa: E402

RELEASE = Path(os.environ["OLEDD_RELEASE"]).resolve()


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
