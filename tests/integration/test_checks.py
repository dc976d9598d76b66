"""The parts of the test scripts that decide what need not run."""
import os
import subprocess
import sys

import pytest

from harness import SOURCE

TREE = {
    "harness.py": "SOURCE = 1\nclass Client:\n    def call(self): return 'ok'\n    def other(self): return 'unused'\n",
    "conftest.py": "from harness import Client\ndef client(): return Client('socket')\n",
    "test_a.py": "LIMIT = 10\ndef below(n): return n < LIMIT\n"
                 "@parametrize('n', [7])\ndef test_limit(n): assert below(n)\n"
                 "def test_call(client): assert client.call() == 'fine'\n"
                 "def test_file(): assert SOURCE\n",
}


@pytest.mark.parametrize("before, after, differing", [
    ("LIMIT = 10", "# A remark.\nLIMIT  =  10", []),
    ("'unused'", "'changed'", []),
    ("'fine'", "'changed'", ["test_call"]),
    ("def test_call", "def gone", ["test_call"]),
    ("'socket'", "'changed'", ["test_call"]),
    ("'ok'", "'changed'", ["test_call"]),
    ("[7]", "[8]", ["test_limit"]),
    ("= 10", "= 11", ["test_limit"]),
    ("LIMIT = 10", "pytestmark = skip\nLIMIT = 10", ["test_limit", "test_call"]),
])
def test_a_released_test_runs_if_anything_that_it_names_has_changed_or_it_reads_its_tree(tmp_path, before, after, differing):
    for tree, replacement in ("released", before), ("today", after):
        (tmp_path / tree / "tests/integration").mkdir(parents=True)
        for name, text in TREE.items():
            (tmp_path / tree / "tests/integration" / name).write_text(text.replace(before, replacement))
    chosen = subprocess.check_output([sys.executable, SOURCE / "scripts/lib/differing_tests.py", "released", "today"],
                                     cwd=tmp_path, text=True)
    assert chosen.split() == [f"released/tests/integration/test_a.py::{name}" for name in (*differing, "test_file")]


@pytest.mark.parametrize("ci, build, reason, failures", [
    ("true", "build-test", "needs ffmpeg", 1),
    ("true", "build-test", "built without utf8proc", 1),
    ("true", "build-features", "built without utf8proc", 0),
    ("", "build-test", "needs ffmpeg", 0),
])
def test_under_ci_a_skip_fails_unless_it_is_listed_for_that_build(tmp_path, ci, build, reason, failures):
    (tmp_path / build).mkdir()
    (tmp_path / "tests").mkdir()
    (tmp_path / "tests/expected-skips").symlink_to(SOURCE / "tests/expected-skips")
    (tmp_path / "test_a.py").write_text(f"import pytest\ndef test_runs(): pass\ndef test_skips(): pytest.skip('{reason}')\n")
    done = subprocess.run(["sh", "-euc", f'. "$0"; run_pytest {build} test_a.py; finish', SOURCE / "scripts/lib/testing.sh"],
                          cwd=tmp_path, env={**os.environ, "CI": ci}, capture_output=True, text=True)
    assert (done.stdout.splitlines()[-1], done.returncode) == (f"1 passed, {failures} failed, 1 skipped", failures)
