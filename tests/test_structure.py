"""The rules of docs/development.md that a program can check."""

import ast
import re
from collections import Counter

import made

PACKAGE = made.CHECKOUT / "src" / "seaway"
MODULES = {path: ast.parse(path.read_text()) for path in PACKAGE.rglob("*.py")}
MANUAL = (made.CHECKOUT / "docs" / "development.md").read_text()


def imports_of(tree):
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield node.module


def test_a_package_imports_only_from_those_above_it_in_the_manual():
    table = MANUAL.partition("## Layout")[2].partition("\n## ")[0]
    cells = re.findall(r"^\| (`.*?) \|", table, re.MULTILINE)
    ranks = {name: k for k, cell in enumerate(cells) for name in re.findall(r"`(\w+)", cell)}
    assert {path.name for path in PACKAGE.iterdir() if path.is_dir()} <= {*ranks, "__pycache__"}
    for path, tree in MODULES.items():
        own = path.relative_to(PACKAGE).parts[0].removesuffix(".py")
        used = {name.split(".")[1] for name in imports_of(tree) if name.startswith("seaway.")}
        assert own.startswith("__") or all(ranks[name] <= ranks[own] for name in used), path


def test_only_the_command_knows_of_snakemake():
    users = [
        p for p, tree in MODULES.items() if any(n.startswith("snakemake") for n in imports_of(tree))
    ]
    assert users == [PACKAGE / "cli" / "snakemake_run.py"]


def test_the_manual_lists_all_that_the_workflow_reads_of_snakemakes():
    files = [made.CHECKOUT / "Snakefile", *made.CHECKOUT.glob("workflow/rules/*.smk")]
    text = "".join(path.read_text() for path in files)
    used = set(re.findall(r"(?<![/\w])workflow\.([\w.]+\w)", text))
    assert len(used) > 5 and not [name for name in used if f"`{name}" not in MANUAL]
    assert not [name for name in used if "._" in f".{name}"]
    assert not re.search(r"^ *(run:|workflow\.[\w.]+ = )", text, re.MULTILINE)


def test_a_name_means_one_class():
    """But for `Settings`, which each method's module has."""
    classes = [
        node.name
        for tree in MODULES.values()
        for node in tree.body
        if isinstance(node, ast.ClassDef)
    ]
    assert [name for name, count in Counter(classes).items() if count > 1] == ["Settings"]
