"""oledctl's command line, and that the manual, the completions and the library keep up with it."""
import json
import os
import re
import shutil
import subprocess

import pytest

from harness import BUILD, PATIENCE, SOURCE, eventually, program

# Requests that oledctl makes under another word, or as a part of another verb.
MADE_BY = {"frame": "stream", "subscribe": "watch", "life map": "life", "life reset": "life", "life estimate": "life",
           "store begin": "store put", "store commit": "store put", "store abort": "store put"}


@pytest.fixture
def oledctl(tmp_path):
    """With no daemon."""
    def run(*words, **options):
        return subprocess.run([program("oledctl"), *words], env={**os.environ, "OLEDD_SOCKET": str(tmp_path / "none")},
                              **{"capture_output": True, "text": True, "stdin": subprocess.DEVNULL,
                                 "timeout": PATIENCE, "cwd": tmp_path, **options})
    return run


@pytest.fixture
def table(oledctl):
    return json.loads(oledctl("--help", "--json").stdout)


def requests():
    page = (SOURCE / "man/oledd-socket.7.scd").read_text().split("# CONTENT")[1].split("# RUNNERS")[0]
    headings = re.findall(r"^\*[a-z].*(?=\n\t)", page, re.M)
    names = {name for line in headings for name in re.findall(r"(?:^|, )\*([a-z ]+)\*", line)}
    names = {name for name in names if not name.startswith("event ")}
    assert {"show", "draw", "resume", "store abort", "life estimate", "subscribe"} <= names
    return names


def exported():
    listing = subprocess.check_output(["nm", "-D", "--defined-only", BUILD / "src/clients/liboledd/liboledd.so"], text=True)
    return {line.split()[2] for line in listing.splitlines() if line.split()[1] != "A"}


def test_the_manual_has_exactly_the_verbs_and_options_of_the_program(table):
    page = (SOURCE / "man/oledctl.1.scd").read_text()

    def options_in(text):
        return set(re.findall(r"\*--([a-z-]+)\*", text))

    def section(name):
        return page.split(f"\n# {name}\n")[1].split("\n# ")[0]

    documented = {}
    for name, rest in re.findall(r"^\*([a-z ]+)\*(.*)\n\t", section("VERBS"), re.M):
        shared = section("PICTURES").split("Where a verb")[0] if "_picture options_" in rest else ""
        shared += section("LAYERS") if "_placement options_" in rest else ""
        shared += section("FACES") if "_face options_" in rest else ""
        documented.setdefault(name, set()).update(options_in(rest + shared))
    assert documented == {verb["name"]: {o["name"] for o in verb["options"]} for verb in table["verbs"]}
    assert options_in(section("OPTIONS")) == {o["name"] for o in table["options"]}


def test_every_request_has_a_verb(table):
    verbs = {verb["name"] for verb in table["verbs"]}
    for request in requests():
        assert MADE_BY.get(request, request) in verbs


def test_the_library_exports_what_its_header_and_manual_name_and_nothing_else():
    names = {symbol.split("@@")[0] for symbol in exported()}
    assert names == set(re.findall(r"\b(oledd_\w+)\(", (SOURCE / "include/oledd/oledd.h").read_text()))
    assert names == set(re.findall(r"\*(oledd_\w+)\*\(\)", (SOURCE / "man/liboledd.3.scd").read_text()))


def test_the_library_has_a_soname_and_needs_only_libc():
    dynamic = subprocess.check_output(["readelf", "-d", BUILD / "src/clients/liboledd/liboledd.so"], text=True)
    assert re.findall(r"SONAME.*\[(.*)\]", dynamic) == ["liboledd.so.1"]
    needed = re.findall(r"NEEDED.*\[(.*?)\.so", dynamic)
    assert [name for name in needed if not re.fullmatch(r"lib\w+san|ld-.*", name)] == ["libc"]


def test_every_verb_has_help_that_names_its_options(oledctl, table):
    overview = oledctl("--help").stdout
    for verb in table["verbs"]:
        done = oledctl(*verb["name"].split(), "--help")
        assert done.returncode == 0 and done.stdout.startswith(f"Usage: oledctl {verb['name']}")
        assert all(f"--{option['name']}" in done.stdout for option in verb["options"])
        assert verb["summary"] in overview


def test_the_version_comes_as_text_or_json(oledctl):
    assert oledctl("--version").stdout == f"oledctl {json.loads(oledctl('--json', '--version').stdout)['version']}\n"


@pytest.mark.parametrize("words, named", [
    ("", "a verb"), ("shwo", "shwo"), ("store", "second word"), ("store eat", "store eat"), ("list key", "no arguments"),
    ("show key", "PANEL FILE"), ("show key a b", "PANEL FILE"), ("show key a --fit", "--fit needs"),
    ("show key a --fit big", "contain, cover"), ("fill key red --for 3", "unit"), ("fill key red --hold", "--hold"),
    ("--fit none show key a", "follow"), ("text key -x", "put --"), ("text key a --color nocolour", "nocolour"),
    ("watch --count 0", "--count"), ("watch --events push", "push"), ("life --reset", "needs a panel"),
    ("life key --hours 8", "--estimate"), ("press key --hold=maybe", "yes or no"), ("press key --hold --for 1s", "not both"),
    ("stream key --size 64", "WIDTHxHEIGHT"), ("stream key --fps nan", "--fps"), ("snapshot key -", "JSON"),
    ("view", "--png"), ("text key - --icon -", "both"), ("text key a --ink red", "it has --color, --size"),
    ("load a.ini", 'try "deck load"'), ("deck laod a.ini", 'try "deck load", "deck check"'),
])
def test_misuse_exits_2_and_names_the_fault(oledctl, words, named):
    done = oledctl("--json", *words.split())
    assert done.returncode == 2 and named in done.stderr and "--help" in done.stderr
    assert named in json.loads(done.stdout)["error"]["message"]


def test_with_no_daemon_it_says_where_it_looked_and_how_to_start_one(oledctl, tmp_path):
    done = oledctl("list")
    assert (done.returncode, done.stdout) == (1, "")
    assert all(words in done.stderr for words in (str(tmp_path / "none"), "systemctl start oledd", "oledd --simulate"))
    assert f"{tmp_path}/other" in oledctl("list", f"--socket={tmp_path}/other").stderr


def test_a_socket_that_is_closed_to_the_user_names_the_group(daemon):
    os.chmod(daemon.socket, 0)
    # Root passes any mode unless it gives that power up.
    restrict = ["setpriv", "--bounding-set=-dac_override"] if os.getuid() == 0 else []
    done = subprocess.run([*restrict, program("oledctl"), "--socket", daemon.socket, "list"],
                          capture_output=True, text=True, timeout=PATIENCE)
    assert done.returncode == 1 and "group oledd" in done.stderr


def test_every_verb_fails_in_valid_json(oledctl, table):
    for verb in table["verbs"]:
        arguments = ["1" for word in verb["arguments"].split() if not word.startswith("[")]
        done = oledctl(*verb["name"].split(), *arguments, "--json")
        assert done.returncode != 0 and json.loads(done.stdout)["ok"] is False, verb["name"]


def test_control_characters_and_stray_bytes_are_never_printed(oledctl):
    done = oledctl("show", "key", b"a\x1b[2J\xc2\x9b\xff", "--json", text=False)
    assert b"a?[2J???" in done.stderr and "a?[2J???" in json.loads(done.stdout)["error"]["message"]


def test_output_that_cannot_be_written_is_a_failure(oledctl):
    with open("/dev/full", "w") as full:
        done = oledctl("--version", capture_output=False, stdout=full, stderr=subprocess.PIPE)
    assert done.returncode == 1 and "standard output" in done.stderr


def shell_env(daemon):
    return {**os.environ, "OLEDD_SOCKET": str(daemon.socket),
            "PATH": f"{os.path.dirname(program('oledctl'))}:{os.environ['PATH']}"}


def test_bash_completes_every_verb_and_option_and_the_daemons_panels(daemon, table):
    def complete(line):
        script = ('. "$0"; compopt() { echo FILES; }; COMP_LINE="oledctl $1"; COMP_POINT=${#COMP_LINE}; '
                  '_oledctl oledctl; echo "${COMPREPLY[@]}"')
        return subprocess.check_output(["bash", "-c", script, SOURCE / "src/clients/ctl/completion/oledctl.bash", line],
                                       env=shell_env(daemon), text=True, timeout=PATIENCE).split()

    assert sorted(complete("")) == sorted({verb["name"].split()[0] for verb in table["verbs"]})
    assert complete("--json deck ") == [v["name"].split()[1] for v in table["verbs"] if v["name"].startswith("deck ")]
    for verb in table["verbs"]:
        assert complete(f"{verb['name']} --") == [f"--{o['name']}" for o in verb["options"] + table["options"]]
    assert complete("show r") == ["rocker"]
    assert complete("press rocker:t") == ["top"]
    assert complete("power key o") == ["on", "off"]
    assert complete("show key --fit co") == complete("show key --fit=co") == ["contain", "cover"]
    assert complete("show key ") == complete("text key a --icon ") == ["FILES"]
    assert complete("fill key red ") == []


@pytest.mark.skipif(not shutil.which("zsh"), reason="needs zsh")
def test_zsh_completes_verbs_panels_values_and_files(daemon, tmp_path):
    (tmp_path / "my icon.png").touch()
    (tmp_path / ".zshrc").write_text(
        f"fpath=({SOURCE}/src/clients/ctl/completion $fpath); autoload compinit; compinit -u -D\n"
        "keep() { print -r -- $BUFFER >kept }; zle -N keep; bindkey '^T' keep; PROMPT=ready\n")
    master, slave = os.openpty()
    with subprocess.Popen(["zsh", "-d", "-i"], stdin=slave, stdout=slave, stderr=slave, cwd=tmp_path,
                          start_new_session=True, env={**shell_env(daemon), "ZDOTDIR": tmp_path, "TERM": "dumb"}) as zsh:
        try:
            shown = b""
            while b"ready" not in shown:
                shown += os.read(master, 1024)
            os.write(master, b"oledctl sto\tpu\tro\t1 my\t--fit=st\t\x14")
            kept = eventually(lambda: (tmp_path / "kept").exists() and (tmp_path / "kept").read_text())
        finally:
            zsh.kill()
            os.close(master)
            os.close(slave)
    assert kept.strip() == r"oledctl store put rocker 1 my\ icon.png --fit=stretch"
