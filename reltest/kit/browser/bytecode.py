"""Compiling a large library ahead of its import, which is otherwise half of a browser's start.

Pyodide's wheels hold no bytecode. A second worker runs this file alone, so it imports only the
standard library.
"""

import importlib.util
import io
import marshal
import re
import zipfile
from collections.abc import Collection, Iterator, Sequence

#: The parts of libraries that are worth it, in the order of their import, and where to enter each.
#: A part imports those before it of the same library. NumPy is imported too soon to gain.
PARTS = {
    "matplotlib": ["matplotlib.figure", "matplotlib.backends.backend_agg"],
    "pandas": ["pandas"],
    "scipy.special": ["scipy.special"],
    "scipy.optimize": ["scipy.optimize"],
    "scipy.stats": ["scipy.stats"],
}
# An indented import may never run, so it is not followed.
_IMPORT = re.compile(r"^(?:from (\S+) )?import (\([^)]*\)|[^#\n]*)", re.MULTILINE)
_UNCHECKED = (1).to_bytes(4, "little")  # PEP 552: Python takes such a file whatever its source says


def parts_for(modules: Collection[str]) -> list[str]:
    """The parts that importing these dotted names loads."""
    parts: list[str] = []
    for part in reversed(PARTS):
        is_named = any(f"{module}.".startswith(f"{part}.") for module in modules)
        if is_named or any(later.split(".")[0] == part.split(".")[0] for later in parts):
            parts.insert(0, part)
    return parts


def _imported(source: str, package: str) -> Iterator[str]:
    """What may be modules among the names that a source imports as it loads."""
    for origin, listed in _IMPORT.findall(source):
        names = re.findall(r"[\w.]+", listed)
        if origin.startswith("."):
            level = len(origin) - len(origin.lstrip("."))
            origin = f"{package.rsplit('.', level - 1)[0]}.{origin[level:]}".rstrip(".")
        yield from [origin, *(f"{origin}.{name}" for name in names)] if origin else names


def compiled(wheel: str, entries: Sequence[str], site: str, seen: set[str]) -> bytes:
    """A zip file of the bytecode that importing `entries` needs, to unpack in the folder `site`.

    The sources in `seen` are left out, and the others are added to it.
    """
    content, waiting = io.BytesIO(), list(entries)
    with zipfile.ZipFile(wheel) as sources, zipfile.ZipFile(content, "w") as target:
        present = set(sources.namelist())
        while waiting:
            module = waiting.pop()
            stem = module.replace(".", "/")
            for path in present & {f"{stem}.py", f"{stem}/__init__.py"} - seen:
                seen.add(path)
                source = sources.read(path)
                code = compile(source, f"{site}/{path}", "exec", dont_inherit=True)
                header = (
                    importlib.util.MAGIC_NUMBER + _UNCHECKED + importlib.util.source_hash(source)
                )
                target.writestr(
                    importlib.util.cache_from_source(path), header + marshal.dumps(code)
                )
                package = path.rpartition("/")[0].replace("/", ".")
                waiting += [module.rpartition(".")[0], *_imported(source.decode(), package)]
    return content.getvalue()
