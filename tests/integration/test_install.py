"""What `meson install` lays down. tests/vm tries it on a running system."""
import json
import os
import pickle
import re
import subprocess
import sys
from pathlib import Path

import pytest

from harness import BUILD, SOURCE


def run(*words, **options):
    done = subprocess.run(list(map(str, words)), capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def install(destdir):
    run("meson", "install", "-C", BUILD, "--no-rebuild", "--destdir", destdir)


def only(root, name):
    [path] = (path for path in root.rglob(name) if path.is_file())
    return path


def config_in(root):
    [path] = root.rglob("etc/oledd.conf")
    return path


@pytest.fixture(scope="module")
def root(tmp_path_factory):
    folder = tmp_path_factory.mktemp("root")
    install(folder)
    return folder


@pytest.fixture(scope="module")
def clone(tmp_path_factory):
    if not (SOURCE / ".git").exists():
        pytest.skip("not a git checkout")
    folder = tmp_path_factory.mktemp("clone")
    run("git", "clone", "--depth=1", SOURCE.as_uri(), folder)
    return folder


def test_every_unit_runs_programs_that_are_installed(root):
    programs = {program for unit in root.rglob("*.service")
                for program in re.findall(r"(?m)^Exec\w+=(/\S*oledd\S*)", unit.read_text())}
    assert programs and all(os.access(f"{root}{program}", os.X_OK) for program in programs)


def test_the_installed_configuration_is_the_one_that_the_daemon_reads(root):
    assert f"/{config_in(root).relative_to(root)}" in run(only(root, "oledd"), "--help")


def test_the_installed_configurations_pass_the_check(root):
    for path in config_in(root), *root.rglob("doc/oledd/examples/*.conf"):
        run(only(root, "oledd"), "--check", "--config", path)


def test_installing_again_keeps_an_edited_configuration(tmp_path):
    install(tmp_path)
    config_in(tmp_path).write_text("; mine\n")
    install(tmp_path)
    assert config_in(tmp_path).read_text() == "; mine\n"


def test_sysusers_keeps_the_clients_group_apart_from_those_of_the_devices(root, tmp_path):
    (tmp_path / "etc").mkdir()
    [entry] = root.rglob("sysusers.d/oledd.conf")
    run("systemd-sysusers", f"--root={tmp_path}", entry)
    members = {line.split(":")[0]: line.split(":")[3] for line in (tmp_path / "etc/group").read_text().split()}
    device_groups = re.findall(r'GROUP="(.*?)"', only(root, "60-oledd.rules").read_text())
    assert members["oledd"] == ""
    assert device_groups and all(members[group] == "oledd" for group in set(device_groups) - {"uinput"})
    assert members["uinput"] == ""


@pytest.mark.parametrize("prefix, policy", [
    ("/usr/local", "/etc/dbus-1/system.d"),
    ("/usr", "/usr/share/dbus-1/system.d"),
    ("/opt/oledd", "/opt/oledd/etc/dbus-1/system.d"),
])
def test_a_clone_installs_below_its_prefix_and_where_the_bus_looks(clone, tmp_path, prefix, policy):
    run("meson", "setup", tmp_path, clone, f"--prefix={prefix}", "-Dtests=disabled")
    paths = set(json.loads(run("meson", "introspect", "--installed", tmp_path)).values())
    policy += "/org.oledd.Daemon1.conf"
    assert policy in paths
    assert all(Path(path).is_relative_to(prefix) for path in paths - {policy})
    assert paths >= {f"{prefix}/{name}" for name in (
        "bin/oledd", "bin/oledctl", "include/oledd/oledd.h", "lib/systemd/system/oledd.service",
        "lib/sysusers.d/oledd.conf", "lib/udev/rules.d/60-oledd.rules",
        "share/dbus-1/interfaces/org.oledd.Panel1.xml", "share/bash-completion/completions/oledctl",
        "share/zsh/site-functions/_oledctl")}
    installs = pickle.loads((tmp_path / "meson-private/install.dat").read_bytes()).targets
    clients = [target for target in installs if re.search(r"(oledctl|oledd-(run|web|mqtt|companion))$", target.fname)]
    assert clients and all(target.install_rpath.startswith("/opt/oledd/lib") == (prefix == "/opt/oledd") for target in clients)
    assert f"ExecStart={prefix}/bin/oledd\n" in (tmp_path / "data/oledd.service").read_text()


def test_the_tests_that_change_a_system_are_not_found_outside_a_guest():
    found = subprocess.run([sys.executable, "-B", "-m", "pytest", "--collect-only", "-q", "-p", "no:cacheprovider", "-k", "purge or outside_a_guest"],
                           cwd=SOURCE / "tests", capture_output=True, text=True).stdout
    assert "outside_a_guest" in found and "vm/" not in found, found


@pytest.mark.parametrize("script", ["demo", "install"])
def test_a_script_explains_itself_and_does_nothing_else(script):
    assert run(SOURCE / "scripts" / script, "--help").startswith(f"Usage: scripts/{script}")
    assert subprocess.run([SOURCE / "scripts" / script, "--hlep"], capture_output=True).returncode == 2
