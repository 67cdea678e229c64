"""Which libraries some code loads, itself or through reltest."""

import ast
from collections.abc import Iterable, Iterator
from functools import cache
from pathlib import Path

from reltest._location import PACKAGE


def _named(nodes: Iterable[ast.AST], package: str = "") -> Iterator[str]:
    """The dotted names that these nodes import. One may be a name inside a module."""
    for node in nodes:
        match node:
            case ast.Import(names):
                yield from (alias.name for alias in names)
            case ast.ImportFrom(module, names, level):
                start = [package.rsplit(".", level - 1)[0]] if level else []
                source = ".".join(filter(None, [*start, module]))
                yield from (f"{source}.{alias.name}" for alias in names)
            case ast.Attribute(ast.Name("reltest"), name):
                yield f"reltest.{name}"


@cache
def _statements(path: Path) -> list[ast.stmt]:
    body = ast.parse(path.read_bytes()).body if path.is_file() else []
    return [node for node in body if isinstance(node, ast.Import | ast.ImportFrom)]


@cache
def _loaded_by(name: str) -> list[str]:
    """What a name of reltest imports as it loads. Imports inside functions are not counted."""
    parent, _, last = name.rpartition(".")
    path = PACKAGE.parent.joinpath(*name.split("."))
    lazy = _named(_statements(path.with_name("__init__.pyi")), parent)
    return [
        parent,
        *_named(_statements(path.with_suffix(".py")), parent),
        *_named(_statements(path / "__init__.py"), name),
        *(source for source in lazy if source.endswith(f".{last}")),
    ]


def imported(code: Iterable[ast.Module]) -> set[str]:
    """The dotted names that this code loads."""
    names = [name for tree in code for name in _named(ast.walk(tree))]
    for name in names:  # the list grows as it is read
        if name.startswith("reltest."):
            names += [other for other in _loaded_by(name) if other not in names]
    return set(names)
