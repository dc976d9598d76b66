"""differing_tests.py TREE OTHER_TREE...: prints TREE's integration tests that none of the others has unchanged.

A test's text is its function, with every fixture, helper, method and constant that it names, and all that those name.
Names are matched without regard to scope, so a doubt makes a test differ. So does reading a file of its tree.
"""
import ast
import sys
from collections import defaultdict
from pathlib import Path
from typing import Iterator

FOLDER = "tests/integration"
# These find the programs and start the daemon. Nearly every test names them, so any test that runs tries them.
PLUMBING = {"BUILD", "program", "Daemon"}
FINDS_FILES = {"SOURCE", "__file__"}
# What pytest applies to a test without being asked.
UNNAMED = "<unnamed>"

Definitions = dict[str, list[ast.AST]]


def names_in(node: ast.AST) -> Iterator[str]:
    for part in ast.walk(node):
        if isinstance(part, ast.Name):
            yield part.id
        elif isinstance(part, ast.Attribute):
            yield part.attr
        elif isinstance(part, ast.arg):
            yield part.arg
        elif isinstance(part, ast.alias):
            yield part.name
        elif isinstance(part, ast.Constant) and isinstance(part.value, str):  # It may name a fixture.
            yield part.value


def definitions_in(statement: ast.stmt) -> Iterator[tuple[str, ast.AST]]:
    if isinstance(statement, ast.ClassDef):
        if statement.name in PLUMBING:
            return
        yield from ((statement.name, base) for base in statement.bases)
        for member in statement.body:
            if isinstance(member, ast.FunctionDef) and not member.name.startswith("__") and not statement.bases:
                yield member.name, member
            else:  # Python or a base class may call it.
                yield statement.name, member
    elif isinstance(statement, ast.FunctionDef):
        is_unasked = statement.name.startswith("pytest_") or any("autouse" in ast.dump(d) for d in statement.decorator_list)
        yield (UNNAMED if is_unasked else statement.name), statement
    elif isinstance(statement, ast.Assign):
        for target in statement.targets:
            yield from ((UNNAMED if name == "pytestmark" else name, statement) for name in names_in(target))
    elif isinstance(statement, (ast.Import, ast.ImportFrom)):
        yield from ((alias.asname, alias) for alias in statement.names if alias.asname)
    elif not (isinstance(statement, ast.Expr) and isinstance(statement.value, ast.Constant)):
        yield UNNAMED, statement


def modules_for(path: Path, parsed: dict[str, ast.Module]) -> set[str]:
    """The file itself, conftest.py, and what those import from their folder."""
    found: set[str] = set()
    waiting = [path.stem, "conftest"]
    while waiting:
        name = waiting.pop()
        if name in parsed and name not in found:
            found.add(name)
            for node in ast.walk(parsed[name]):
                if isinstance(node, ast.ImportFrom):
                    waiting.append(node.module or "")
                elif isinstance(node, ast.Import):
                    waiting += names_in(node)
    return found


def names_reached(test: str, definitions: Definitions) -> set[str]:
    reached: set[str] = set()
    waiting = [test, UNNAMED]
    while waiting:
        name = waiting.pop()
        if name not in reached:
            reached.add(name)
            waiting += (used for node in definitions.get(name, []) for used in names_in(node))
    return reached


def tests_of(tree: Path) -> Iterator[tuple[str, frozenset[str] | None]]:
    """Each test's name and text. One that reads its tree's files has no text to compare."""
    parsed = {path.stem: ast.parse(path.read_text()) for path in (tree / FOLDER).glob("*.py")}
    for path in sorted((tree / FOLDER).glob("test_*.py")):
        definitions: Definitions = defaultdict(list)
        for module in modules_for(path, parsed):
            for statement in parsed[module].body:
                for name, node in definitions_in(statement):
                    if name not in PLUMBING:
                        definitions[name].append(node)
        for test in parsed[path.stem].body:
            if isinstance(test, ast.FunctionDef) and test.name.startswith("test"):
                reached = names_reached(test.name, definitions)
                text = frozenset(ast.dump(node) for name in reached for node in definitions.get(name, []))
                yield f"{path}::{test.name}", None if reached & FINDS_FILES else text
            elif isinstance(test, ast.ClassDef) and test.name.startswith("Test"):
                yield f"{path}::{test.name}", None


def main(tree: Path, *others: Path) -> None:
    known = {text for other in others for _, text in tests_of(other)}
    for name, text in tests_of(tree):
        if text is None or text not in known:
            print(name)


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
