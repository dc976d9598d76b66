"""The pages point at things that exist, and the README's commands work."""
import os
import re
import subprocess
from pathlib import Path

from harness import PATIENCE, SOURCE, program

PAGES = [*SOURCE.glob("*.md"), *SOURCE.glob("docs/*.md")]


def anchors(page):
    return {re.sub(r"[^\w -]", "", title).lower().replace(" ", "-") for title in re.findall(r"^#+ (.*)", page.read_text(), re.M)}


def test_every_link_leads_somewhere():
    links = [(page, link) for page in PAGES for link in re.findall(r"\]\((?!http)([^)]+)\)", page.read_text())]
    assert links
    for page, link in links:
        name, _, anchor = link.partition("#")
        target = page.parent / name if name else page
        assert target.exists() and (not anchor or anchor in anchors(target)), f"{page.name}: {link}"


def test_every_promise_names_a_test_that_exists():
    sources = "".join(path.read_text() for pattern in ("unit/**/*.c", "integration/test_*.py")
                      for path in (SOURCE / "tests").glob(pattern))
    names = re.findall(r"`([a-z0-9]+(?:_[a-z0-9]+){2,})`", (SOURCE / "docs" / "testing.md").read_text())
    assert names
    assert [name for name in names if not re.search(rf"(,\s+|def test_){name}[(),]", sources)] == []


def test_the_readmes_configuration_and_commands_work(start_daemon):
    readme = (SOURCE / "README.md").read_text()
    daemon = start_daemon(re.search(r"```ini\n(.*?)```", readme, re.S)[1])
    commands = [line for line in readme.splitlines() if re.match(r"oledctl (?!watch|run)|echo .*socat", line)]
    assert commands
    environment = {**os.environ, "OLEDD_SOCKET": str(daemon.socket),
                   "PATH": f"{Path(program('oledctl')).parent}:{os.environ['PATH']}"}
    for command in commands:
        done = subprocess.run(command.replace("/run/oledd/socket", str(daemon.socket)), shell=True, cwd=SOURCE,
                              env=environment, capture_output=True, text=True, timeout=PATIENCE)
        assert done.returncode == 0 and "error" not in done.stdout, (command, done.stderr)


def test_includes_point_down_the_table_of_folders():
    order = re.findall(r"`((?:clients|daemon|common)/\w+)`", (SOURCE / "docs/architecture.md").read_text().split("## Folders")[1])
    folders = {str(path.relative_to(SOURCE / "src")) for path in SOURCE.glob("src/*/*") if path.is_dir()}
    assert sorted(order) == sorted(folders)
    for index, folder in enumerate(order):
        allowed = {below.split("/")[1] for below in order[index:] if below.split("/")[0] in (folder.split("/")[0], "common")}
        for path in (SOURCE / "src" / folder).rglob("*.[ch]"):
            assert set(re.findall(r'#include "(\w+)/', path.read_text())) <= allowed, path
