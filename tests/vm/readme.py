"""Follows a section of the README as its reader would."""
import re
from pathlib import Path

import guest
from guest import CONFIG, attempt, eventually, run, trace
from harness import Client, same
from wires import FixedVdd

SOURCE, USER = Path("/mnt/oledd"), "reader"
INSTALL = "scripts/install"


def add_the_reader():
    if attempt("id", USER).returncode != 0:
        run("useradd", "--create-home", "--user-group", USER)
    Path("/etc/sudoers.d/reader").write_text(f"{USER} ALL=(ALL) NOPASSWD: ALL\n")
    run("chown", USER, SOURCE)


def login_shell(command):
    """Each is a new login, which the README asks for once the user has joined the group."""
    return ["runuser", "--login", USER, "--command", f"cd {SOURCE} && {command}"]


def follow(title, install):
    """Runs all but the last command, which it returns. A package takes the place of scripts/install."""
    add_the_reader()
    section = re.search(rf"^## {title}\n(.*?)^## ", (SOURCE / "README.md").read_text(), re.S | re.M)[1]
    blocks = re.findall(r"```(sh|ini)\n(.*?) *```", section, re.S)
    steps = [(kind, step) for kind, text in blocks for step in ([text] if kind == "ini" else text.splitlines())]
    assert ("sh", INSTALL) in [(kind, step.strip()) for kind, step in steps]
    # Tests start it more often than the unit allows.
    attempt("systemctl", "reset-failed", "oledd")
    for kind, step in steps[:-1]:
        if kind == "ini":
            CONFIG.write_text(re.sub(r"(?m)^ +", "", step))
        elif step.strip() == INSTALL:
            install()
        else:
            run(*login_shell(step))
    return steps[-1][1]


def light_a_key(install):
    with trace.of(FixedVdd()):
        run(*login_shell(follow("With NKK keys or a Pictiva", install)))
        with Client(guest.SOCKET) as client:
            client.call("sync")
            wanted = client.snapshot("mute")
        assert len(wanted.getcolors(4096)) > 2
        seen = trace.now().key.picture()
        assert seen and max(abs(a - b) for a, b in zip(seen.tobytes(), wanted.convert("RGB").tobytes())) < 8


def light_a_module(install):
    def shows_the_recipe():
        client.call("sync")
        seen = trace.now().module.picture()
        return client.json("values")["values"].get("cpu") and seen and seen.getbbox() and same(seen, client.snapshot("status"))

    with trace.of(FixedVdd()):
        with guest.running(*login_shell(follow("With a common module", install))), Client(guest.SOCKET) as client:
            try:
                eventually(lambda: client.panel("status")["state"] == "stats")
                eventually(shows_the_recipe)
            finally:
                run("setpriv", f"--reuid={USER}", "sh", "-c", "kill -TERM -1")
                client.call("store erase")
