"""Making a site's chapters runnable: each page's form, and the files that it loads."""

import ast
import base64
import hashlib
import math
import shutil
import symtable
import sys
from collections.abc import Iterable
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from reltest._atomic import write_file
from reltest._language import LANGUAGE_VARIABLE
from reltest._location import KIT_VARIABLE
from reltest.kit.browser import runtime
from reltest.kit.browser.bundles import (
    CARRIED,
    LIBRARY,
    chapter_bundle,
    package_bundle,
    public_cells,
)
from reltest.kit.browser.bytecode import PARTS, parts_for
from reltest.kit.browser.form import form_html
from reltest.kit.browser.imports import imported
from reltest.kit.browser.places import own_cells
from reltest.kit.browser.session import KIT
from reltest.kit.browser.shell import parse_cell
from reltest.kit.project.chapters import read_notebook
from reltest.kit.project.files import file_stem, remove_tree
from reltest.kit.render import complain_of
from reltest.kit.render.cells import marks, raw
from reltest.kit.run.jobs import Job, Result
from reltest.kit.run.record import package_digest

_STATIC = Path(__file__).parent / "static"
#: The style and the scripts that every page of a site has, in order.
PAGE_FILES = (_STATIC / "run.css", *sorted(_STATIC.glob("run-*.js")))
#: A site's folders of what its pages load on request, and of its own copy of the runtime.
FOLDER, RUNTIME = "_static/run", "_static/pyodide"


def _as_script(content: bytes) -> bytes:
    """A file in the one form in which a page that was opened from a disk can read it."""
    return b'document.currentScript.packed = "' + base64.b64encode(content) + b'";\n'


def _code(cells: Iterable[dict[str, Any]]) -> list[ast.Module]:
    return [parse_cell(cell["source"]) for cell in cells if cell["cell_type"] == "code"]


def _names(code: list[ast.Module]) -> tuple[set[str], set[str]]:
    """The global names that some code sets, and those that it reads."""
    source = "\n".join(map(ast.unparse, code))
    tables = [symtable.symtable(source, "<chapter>", "exec")]
    for table in tables:  # the list grows as it is read
        tables += table.get_children()
    symbols = [one for table in tables for one in table.get_symbols() if one.is_global()]
    made = {one.get_name() for one in symbols if one.is_assigned() or one.is_imported()}
    return made, {one.get_name() for one in symbols if one.is_referenced()}


def _imports(job: Job, cells: list[dict[str, Any]]) -> set[str]:
    """What a chapter loads from libraries, itself or through the author's modules beside it."""
    found, seen = imported(_code(cells)) | {"numpy"}, {"reltest"}
    folder = job.chapter.path.parent
    while own := [name for name in set(map(_top, found)) - seen if any(folder.glob(f"{name}.py"))]:
        seen.update(own)
        found |= imported(ast.parse((folder / f"{name}.py").read_bytes()) for name in own)
    return {name for name in found if _top(name) not in seen and not (folder / _top(name)).is_dir()}


def _top(name: str) -> str:
    return name.partition(".")[0]


def _modules(job: Job, cells: list[dict[str, Any]]) -> set[str]:
    return set(map(_top, _imports(job, cells)))


def _obstacle(job: Job, cells: list[dict[str, Any]]) -> str:
    """Why a browser could not run these cells, or nothing."""
    try:
        code, modules = _code(cells), _modules(job, cells)
        whole = list(filter(_is_code, own_cells(read_notebook(job.chapter.path))))
        if {cell["source"] for cell in whole} - {cell["source"] for cell in cells}:
            made, read = _names(code)
            if lost := (_names(_code(whole))[0] - made) & read:
                return f"{min(lost)} is set only in a cell that --no-solutions leaves out"
    except SyntaxError as error:
        return f"{(error.text or '').strip()!r} is not plain Python"
    if lacking := modules - {*sys.stdlib_module_names, *CARRIED, *runtime.providers()}:
        return f"{min(lacking)} is not among the libraries there"
    return ""


def _is_code(cell: dict[str, Any]) -> bool:
    return bool(cell["cell_type"] == "code" and cell["source"].strip())


def _is_offered(job: Job) -> bool:
    notebook = read_notebook(job.chapter.path)
    wanted = notebook["metadata"].get("reltest", {}).get("browser", True)
    return bool(wanted) and any(map(_is_code, notebook["cells"]))


def runtime_files(folder: Path, jobs: Iterable[Job], *, solutions: bool) -> list[runtime.File]:
    """The files to copy from a user's Pyodide. One that is missing or damaged is refused."""
    # Only some of a reader's files and options need these, so they are copied if they are there.
    spare = runtime.wheels(["fontTools", "pandas", "python_calamine", "pytz", "scipy"])
    needed = [*runtime.interpreter(), *(file for file in spare if (folder / file.name).is_file())]
    for job in filter(_is_offered, jobs):
        cells = public_cells(job, solutions=solutions)
        if not _obstacle(job, cells):
            needed += runtime.wheels(_modules(job, cells))
    return runtime.local_files(folder, needed)


def copy_runtime(folder: Path, files: Iterable[runtime.File], site: Path) -> None:
    """Put a runtime into a site: as it is for a server, and as scripts for a disk."""
    target = site / RUNTIME
    target.mkdir(parents=True, exist_ok=True)
    for file in files:
        shutil.copyfile(folder / file.name, target / file.name)
        (target / f"{file.name}.js").write_bytes(_as_script((folder / file.name).read_bytes()))


def copy_bundles(folder: Path, site: Path) -> None:
    """Put the files of a `Publisher` into a site, in the place of any earlier ones."""
    remove_tree(site / FOLDER)
    if folder.is_dir():
        shutil.copytree(folder, site / FOLDER)


@dataclass
class Publisher:
    """Makes chapters' forms, and writes what they load into `folder`."""

    folder: Path
    solutions: bool
    runtime_root: str  # the way to the root of a site that has its own runtime, or nothing

    def _entry(self, name: str) -> dict[str, Any]:
        content = (self.folder / name).read_bytes()
        version = hashlib.sha256(content).hexdigest()[:8]  # so that no cache serves an old one
        return {"name": name, "script": f"{FOLDER}/{name}?v={version}", "size": len(content)}

    def _own_files(self, job: Job, bundle: bytes) -> dict[str, dict[str, Any]]:
        names = {
            "worker": "worker.js",
            "package": f"reltest-{package_digest()[:8]}.js",
            "chapter": f"{file_stem('chapter', job.chapter.name)}.js",
        }
        write_file(self.folder / names["worker"], _as_script((_STATIC / "worker.js").read_bytes()))
        if not (self.folder / names["package"]).exists():
            write_file(self.folder / names["package"], _as_script(package_bundle()))
        write_file(self.folder / names["chapter"], _as_script(bundle))
        return {role: self._entry(name) for role, name in names.items()}

    def add_form(self, job: Job, result: Result, texts: list[str]) -> None:
        """Put the form among the texts of a chapter's cells: at its parameters, if it has any."""
        cells = own_cells(result.notebook)
        if not (form := self._form(job, result)):
            return
        if job.chapter.parameters:
            index = next(n for n, cell in enumerate(cells) if "parameters" in marks(cell))
            texts[index] = f"{raw(form)}\n\n{texts[index]}"
        else:
            texts[0] += f"\n\n{raw(form)}"

    def _form(self, job: Job, result: Result) -> str:
        """The HTML of a chapter's form. It has none if a browser could not run it."""
        (self.folder / f"{file_stem('chapter', job.chapter.name)}.js").unlink(missing_ok=True)
        if not _is_offered(job):
            return ""
        cells = public_cells(job, solutions=self.solutions)
        if obstacle := _obstacle(job, cells):
            complain_of(job.name)("", f"its page cannot run in a browser, for {obstacle}")
            return ""
        own = self._own_files(job, chapter_bundle(job, result, solutions=self.solutions))
        files = [*runtime.interpreter(), *runtime.wheels(_modules(job, cells))]
        size = sum(file.size for file in files) + sum(entry["size"] for entry in own.values())
        depth = len(job.chapter.path.relative_to(job.chapter.kit).parents) - 1
        needed = [file.name for file in files]
        is_measured = all(file.size for file in files)
        spare = {module: runtime.wheels([module]) for module in runtime.providers()}
        address = f"{self.runtime_root}{RUNTIME}/" if self.runtime_root else runtime.distribution()
        plan = {
            "chapter": job.chapter.name,
            "site": "../" * depth,
            "runtime": address,
            "megabytes": f"{math.ceil(size / 1e6)}{'' if is_measured else '+'}",
            "release": runtime.pins()["release"],
            "own": own,
            "files": {f.name: asdict(f) for some in (files, *spare.values()) for f in some},
            "needed": needed,
            "spare": {module: [file.name for file in some] for module, some in spare.items()},
            "bytecode": [
                {"wheel": runtime.wheel(_top(part)).name, "entries": PARTS[part]}
                for part in parts_for(_imports(job, cells))
            ],
            "environment": {
                "PYTHONPATH": f"/{LIBRARY}",
                "PYTHONDONTWRITEBYTECODE": "1",
                "MPLBACKEND": "module://reltest.kit.browser.backend",
                KIT_VARIABLE: KIT.as_posix(),
                LANGUAGE_VARIABLE: f"{job.language}:{job.chapter.name}",
            },
        }
        return form_html(job, plan)
