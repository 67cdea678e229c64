"""The pinned release of Pyodide: its files, their digests, and a copy of them for a site."""

import json
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from reltest._checks import InputError
from reltest.kit.project.files import file_digest

PINS = Path(__file__).with_name("runtime.json")
# Matplotlib and pandas list these, but draw and count without them. A page loads one when missed.
_ON_DEMAND = {"fonttools", "pytz"}


@dataclass(frozen=True)
class File:
    name: str
    sha256: str
    size: int  # in bytes; 0 if it was never measured


@cache
def pins() -> dict[str, Any]:
    """The release's version, the files of its interpreter, and the packages that may be used."""
    return dict(json.loads(PINS.read_bytes()))


def distribution() -> str:
    """The address at which Pyodide publishes this release."""
    return f"https://cdn.jsdelivr.net/pyodide/v{pins()['version']}/full/"


def interpreter() -> list[File]:
    return [File(**file) for file in pins()["interpreter"]]


@cache
def providers() -> dict[str, str]:
    """The package that gives each module."""
    return {module: name for name, one in pins()["packages"].items() for module in one["imports"]}


def wheel(package: str) -> File:
    return File(**pins()["packages"][package]["file"])


def wheels(modules: Iterable[str]) -> list[File]:
    """The files of the packages that give these modules, and of those that they import."""
    names = [providers()[module] for module in modules if module in providers()]
    for name in names:  # the list grows as it is read
        names += set(pins()["packages"][name]["depends"]) - {*names, *_ON_DEMAND}
    return [wheel(name) for name in sorted(set(names))]


def local_files(folder: Path, needed: Iterable[File]) -> list[File]:
    """Those of the files that a user's copy of the runtime must have, once each is found sound."""
    release = f"Pyodide {pins()['version']}"
    if not folder.is_dir():
        raise InputError(f"--runtime {folder} is no folder; name one that holds {release}")
    files = list(dict.fromkeys(needed))
    if missing := [file.name for file in files if not (folder / file.name).is_file()]:
        raise InputError(
            f"--runtime {folder} lacks {', '.join(missing)}; "
            f"these files of {release} are at {distribution()}"
        )
    for file in files:
        if file_digest(folder / file.name) != file.sha256:
            raise InputError(
                f"{folder / file.name} is damaged, or is not from {release}; "
                f"get it again from {distribution()}{file.name}"
            )
    return files
