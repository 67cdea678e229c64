"""What a build gives a browser, and the shell that runs there, tried without one."""

import ast
import io
import shutil
import subprocess
import sys
import zipfile
from importlib.util import source_from_cache

import numpy as np
import pytest

from reltest._checks import InputError
from reltest._language.catalogue import Catalogue
from reltest.kit.browser import runtime, shell
from reltest.kit.browser.bundles import chapter_bundle
from reltest.kit.browser.bytecode import compiled, parts_for
from reltest.kit.browser.imports import imported
from reltest.kit.browser.publish import Publisher, runtime_files
from reltest.kit.project.chapters import find_chapter, read_notebook
from reltest.kit.render.elements import parse
from reltest.kit.run.document import notebook_text
from reltest.kit.run.jobs import Job, Result

PARAMETERS = (
    "# Units; in [1, 9]\nunits: int = 3\n# Rate, 1/h; in (0, inf)\nrate: float | None = 2.5e-6\n"
    "# Loads; in [0, units)\nloads: list[float] = [0.5, 2.0]\n# Sealed\nsealed: bool = True"
)


@pytest.fixture
def form(tmp_path, make_kit):
    def made(*cells, solutions=True, **metadata):
        path = make_kit(tmp_path, own=["# Own", *cells]) / "notebooks/own.ipynb"
        notebook = read_notebook(path) | {"metadata": {"reltest": metadata}}
        path.write_text(notebook_text(notebook), encoding="utf-8")
        job, texts = Job(find_chapter(tmp_path, "own")), [""] * len(notebook["cells"])
        Publisher(tmp_path / "run", solutions, "").add_form(job, Result(notebook, {}), texts)
        return parse("".join(texts)).form

    return made


def test_fields_have_their_values_and_ranges_and_the_main_ones_lead(form):
    fields = form(("parameters", PARAMETERS), main=["rate"]).select(".rt-parameter")
    assert [field.small.text.strip() for field in fields] == [
        "rate above 0, may be blank",
        "units at least 1, at most 9",
        "loads at least 0, below units, with semicolons between items",
        "sealed",
    ]
    assert [field.input["value"] for field in fields[:3]] == ["2.5e-6", "3", "0.5; 2"]
    assert fields[0].label.text == "Rate, 1/h"
    assert fields[3].select_one("[selected]")["value"] == "true"
    with pytest.raises(InputError, match="list of its parameters, which are units, rate"):
        form(("parameters", PARAMETERS), main=["speed"])


@pytest.mark.parametrize(
    ("cells", "cause"),
    [
        ([("", "import papermill")], "papermill is not among"),
        ([("", "!ls")], "'!ls' is not plain Python"),
        ([("solution", "x = 1"), ("", "def f():\n    return x")], "x is set only in a cell"),
    ],
)
def test_a_chapter_that_could_not_run_gets_no_form_and_its_author_is_told(
    form, capsys, cells, cause
):
    assert form(*cells, solutions=False) is None
    assert cause in capsys.readouterr().err


def test_an_author_can_keep_a_chapter_and_its_files_out_of_the_browser(form, tmp_path):
    assert form(("", "%matplotlib inline\n1")) is not None
    assert form(("", "1"), browser=False) is None
    assert list(tmp_path.glob("run/chapter*")) == []


def test_without_solutions_a_translation_gives_no_answer_away(tmp_path, make_kit):
    cells = [
        "# Own",
        ("", "print(f'Life is \"{2}\" h.')"),
        ("solution", "print('SECRET of a cell')"),
    ]
    kit = make_kit(tmp_path, own=cells)
    catalogue = kit / "book/locale/uk/own.po"
    catalogue.parent.mkdir(parents=True)
    catalogue.write_text(
        '#, pattern\nmsgid "Life is \\"{value}\\" h."\nmsgstr "Ресурс {value} год."\n\n'
        'msgid "SECRET of a cell"\nmsgstr "Таємниця"\n\n'
        'msgid "SECRET of a task"\nmsgstr "Відповідь"\n\n# SECRET of the translator\n',
        encoding="utf-8",
    )
    job, name = Job(find_chapter(kit, "own"), language="uk"), "book/locale/uk/own.po"
    bundle = chapter_bundle(job, Result({}, {name: "read"}), solutions=False)
    archive = zipfile.ZipFile(io.BytesIO(bundle))
    assert [one for one in archive.namelist() if b"SECRET" in archive.read(one)] == []
    catalogue.write_bytes(archive.read(f"kit/{name}"))
    assert Catalogue([catalogue]).translate('Life is "2" h.') == "Ресурс 2 год."


@pytest.mark.parametrize(
    ("code", "wanted"),
    [
        ("from reltest import InputError", {"numpy"}),
        ("import reltest\nreltest.Weibull", {"numpy", "scipy"}),
        ("from reltest.notebook import say", {"numpy", "matplotlib"}),
        ("def f():\n    import pandas", {"pandas"}),
    ],
)
def test_libraries_are_found_through_the_package(code, wanted):
    found = {name.partition(".")[0] for name in imported([ast.parse(code)])}
    assert found & {"numpy", "scipy", "matplotlib", "pandas"} == wanted


@pytest.mark.parametrize(
    ("code", "wanted"),
    [
        ("import numpy, scipy.signal, pandas_gbq", ""),
        ("from reltest.notebook import say\nimport pandas as pd", "matplotlib pandas"),
        ("import reltest\nreltest.Weibull", "scipy.special"),
        ("from scipy.optimize import brentq", "scipy.special scipy.optimize"),
        ("from scipy import stats", "scipy.special scipy.optimize scipy.stats"),
    ],
)
def test_only_the_parts_that_a_chapter_imports_are_compiled(code, wanted):
    assert parts_for(imported([ast.parse(code)])) == wanted.split()


def test_a_library_that_is_listed_but_not_imported_is_left_until_it_is_missed():
    def names(*modules):
        return {file.name.partition("-")[0] for file in runtime.wheels(modules)}

    assert names("pandas") == {"pandas", "numpy", "python_dateutil", "six"}
    assert "fonttools" in names("fontTools") - names("matplotlib")


def test_bytecode_is_made_for_what_an_import_needs_and_python_takes_it(tmp_path):
    sources = {
        "top/__init__.py": "from .a import (\n    one,\n)\nif not one:\n    import top.rare",
        "top/a/__init__.py": "from . import b\nfrom ..c import one",
        "top/a/b.py": "import os, top.d as d",
        **dict.fromkeys(("top/c.py", "top/d.py", "top/rare.py"), "one = 1"),
    }
    with zipfile.ZipFile(tmp_path / "top.whl", "w") as wheel:
        for name, source in sources.items():
            wheel.writestr(name, source)
        wheel.extractall(tmp_path)
    seen = set()
    made, more = (
        zipfile.ZipFile(io.BytesIO(compiled(tmp_path / "top.whl", [entry], "/site", seen)))
        for entry in ("top", "top.rare")
    )
    assert [*map(source_from_cache, more.namelist())] == ["top/rare.py"]
    assert {*map(source_from_cache, made.namelist())} == sources.keys() - {"top/rare.py"}
    made.extractall(tmp_path)
    (tmp_path / "top/c.py").write_text("one = 2")
    assert (
        subprocess.run(
            [sys.executable, "-c", "import top; exit(top.one + 10)"], cwd=tmp_path
        ).returncode
        == 11
    )


def test_a_users_runtime_must_be_whole_and_the_pinned_one(kit, cli, pyodide, tmp_path):
    folder, jobs = tmp_path / "runtime", [Job(find_chapter(kit, "second"))]
    done = cli("build", "--runtime", folder)
    assert done.status == 2 and "is no folder" in done.err and "to run" not in done.err
    folder.mkdir()
    for file in runtime.interpreter():
        shutil.copy(pyodide / file.name, folder)
    with pytest.raises(InputError, match=r"lacks numpy-\S+whl; these files"):
        runtime_files(folder, jobs, solutions=True)
    (folder / runtime.wheels(["numpy"])[0].name).write_text("other")
    with pytest.raises(InputError, match="whl is damaged, or is not from Pyodide"):
        runtime_files(folder, jobs, solutions=True)


def test_the_shell_shows_what_a_kernel_does():
    def shown(source):
        outputs = shell.run_cell(source, "<cell>", {"np": np, "display": shell.display})
        return [output.get("text") or output["data"]["text/plain"] for output in outputs]

    assert shown("print(1); print('é')\ndisplay(2)\n{'b', 'a'}") == ["1\né\n", "2", "{'a', 'b'}"]
    assert shown("'é' * 2;  # hidden") == shown("None") == []
    assert shown("%time np.array([3e12]).astype(int).tolist()") == ["[3000000000000]"]
