"""Fixtures that tests of several layers share."""

import ast
import contextlib
import functools
import itertools
import json
import os
import re
import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from unittest import mock
from urllib.parse import unquote, urlsplit

import nbformat
import pytest
from bs4 import BeautifulSoup
from filelock import FileLock
from hypothesis import settings

from reltest._location import packaged_kit
from reltest.cli import main
from reltest.kit.project.chapters import find_chapter, read_notebook, tags
from reltest.kit.project.settings import chapter_settings

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")

# Processes take whole files in order. These take minutes, and must not be left to one at the end.
LONGEST = (
    "tests/browser/test_chapters.py",
    "tests/language/test_ukrainian_book.py",
    "tests/test_published_book.py",
    "tests/test_wheel.py",
)


def pytest_collection_modifyitems(items):
    rank = {name: place for place, name in enumerate(LONGEST)}
    items.sort(key=lambda item: rank.get(item.nodeid.partition("::")[0], len(rank)))


@dataclass
class Outcome:
    status: int
    out: str
    err: str

    @property
    def json(self):
        assert self.status == 0, self.err
        return json.loads(self.out, parse_constant=pytest.fail)


@pytest.fixture
def cli(capsys):
    """Run ``reltest`` in this process: ``cli("plan", "--units", 3).status``."""

    def run(*arguments):
        try:
            status = main([str(argument) for argument in arguments])
        except SystemExit as stop:
            status = stop.code
        return Outcome(status, *capsys.readouterr())

    return run


@dataclass
class ChapterRun:
    parameters: dict
    results: dict
    conclusion: str
    text: str
    names: dict
    cells: list


def _typed(value):
    if isinstance(value, list | tuple):
        return [_typed(item) for item in value]
    return str(value)


def _run_cell(source, label, names):
    """Run a cell, and return its outputs as a notebook would store them."""
    from IPython.display import display
    from IPython.utils.capture import capture_output

    tree = ast.parse(source)
    last = tree.body.pop() if tree.body and isinstance(tree.body[-1], ast.Expr) else None
    with capture_output(stderr=False) as shown:
        exec(compile(tree, label, "exec"), names)
        value = eval(compile(ast.Expression(last.value), label, "eval"), names) if last else None
        if value is not None:
            display(value)
    outputs = [{"data": output.data, "metadata": output.metadata} for output in shown.outputs]
    return [*outputs, {"data": {"text/plain": shown.stdout}, "metadata": {}}]


def _text(cells):
    shown = [output["data"] for cell in cells for output in cell["outputs"]]
    texts = [data.get("text/markdown") or data.get("text/plain") for data in shown]
    return "\n\n".join(filter(None, texts))


@functools.cache
def _default_names(name):
    return _run_chapter(name).names


def _only(cells, section):
    """The parameters, the cell of checks after them, and from `section` to the last figure of the
    reader's case, which ends at the heading on where the method breaks."""
    texts = [cell["source"] if cell["cell_type"] == "markdown" else "" for cell in cells]
    first = next(k for k, text in enumerate(texts) if f"## {section}\n" in text)
    last = next(k for k, text in enumerate(texts) if k > first and "## Where the method" in text)
    return [cell for cell in cells if cell["cell_type"] == "code"][:2] + cells[first:last]


def _run_chapter(name, params=None, /, *, draw=False, section=None, **values):
    import matplotlib
    from IPython.core.interactiveshell import InteractiveShell
    from traitlets.config import Config

    from reltest.notebook import results_of

    chapter = find_chapter(packaged_kit(), name)
    settings = chapter_settings(chapter, params and Path(params), [])
    settings |= chapter.convert({key: _typed(value) for key, value in values.items()}, Path.cwd())
    parameters = chapter.complete(settings)
    cells, names = read_notebook(chapter.path)["cells"], {"__name__": "__main__"}
    if section:
        cells, names = _only(cells, section), dict(_default_names(name))
    cells = [cell for cell in cells if cell["cell_type"] == "code"]
    with contextlib.ExitStack() as stack:
        stack.enter_context(contextlib.chdir(chapter.path.parent))
        stack.enter_context(matplotlib.rc_context())
        # With a shell at hand, `display` publishes its data instead of printing it.
        stack.enter_context(mock.patch.object(InteractiveShell, "init_sys_modules"))
        InteractiveShell.instance(config=Config({"HistoryManager": {"enabled": False}}))
        stack.callback(InteractiveShell.clear_instance)
        if not draw:
            stack.enter_context(mock.patch("matplotlib.figure.Figure.draw"))
            stack.enter_context(mock.patch("PIL.Image.Image.save"))
        for number, cell in enumerate(cells, start=1):
            cell["outputs"] = _run_cell(cell["source"], f"<{name}, code cell {number}>", names)
            if "parameters" in tags(cell):
                names |= settings
    conclusion = _text(cell for cell in cells if "conclusion" in tags(cell))
    results = results_of({"cells": cells})
    return ChapterRun(parameters, results, conclusion, _text(cells), names, cells)


@pytest.fixture(scope="session")
def run_chapter():
    """Run a chapter's cells in this process: ``run_chapter("bearings", speed=980).results``.

    A second argument names a YAML file of parameters. Values are checked as the command checks
    them. Figures are built, but drawn only with ``draw=True``. ``section="Your data"`` saves time:
    it runs only the reader's case, on the names that one run with the defaults has left.
    """
    return _run_chapter


@pytest.fixture(scope="session")
def book(tmp_path_factory, worker_id):
    """The folder of the whole English book with its PDF. One build serves all processes."""
    own = tmp_path_factory.getbasetemp()
    folder = (own if worker_id == "master" else own.parent) / "book"
    with FileLock(folder.with_suffix(".lock")):
        if not folder.exists():
            command = [sys.executable, "-m", "reltest", "build", "--pdf", "-o", folder]
            done = subprocess.run(command, cwd=packaged_kit(), capture_output=True, text=True)
            assert done.returncode == 0 and " warns: " not in done.stderr, done.stderr
    return folder


@pytest.fixture(scope="module")
def browser():
    """Headless Chromium from PATH. Without one the test is skipped, except in CI."""
    from playwright.sync_api import sync_playwright

    names = ("chromium", "chromium-browser", "google-chrome")
    path = next(filter(None, map(shutil.which, names)), None)
    if path is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("no Chromium on PATH")
    with sync_playwright() as playwright:
        instance = playwright.chromium.launch(executable_path=path)
        yield instance
        instance.close()


_FAULTS = """() => {
  const all = (selector) => [...document.querySelectorAll(selector)];
  const prose = document.querySelector("article").cloneNode(true);
  const literal = "pre, code, .sig, .field-list strong, script, template, mjx-container";
  const isCoarse = (e) => e.naturalWidth < 900 && !e.src.startsWith("data:image/svg");
  prose.querySelectorAll(literal).forEach((e) => e.remove());
  return [
    ...all("mjx-merror, mjx-mtext[style*='red']").map((e) => "formula: " + e.textContent),
    ...(prose.textContent.match(/.{0,30}(\\$|\\\\[a-z(\\[]|\\*\\*|\\]\\(|:::).{0,30}/g) || []),
    ...all("article img")
      .filter((e) => e.alt.length < 30 || e.clientWidth < 280 || isCoarse(e))
      .map((e) => "figure: " + e.src),
    ...(document.documentElement.scrollWidth > innerWidth ? ["sideways scroll"] : []),
  ];
}"""


@pytest.fixture
def check_page(browser):
    """Open a built page offline, and fail on raw markup, a bad formula or a sideways scroll."""

    def check(path, *, widths, themes):
        with browser.new_context() as context:
            page, strays = context.new_page(), []
            context.route(re.compile("^https?:"), lambda route: route.abort())
            page.on("requestfailed", lambda request: strays.append(request.url))
            page.goto(path.as_uri(), timeout=120_000)
            page.evaluate("async () => { await window.MathJax?.startup?.promise }")
            page.evaluate(
                "document.querySelectorAll('article details').forEach((e) => e.open = true)"
            )
            for width, theme in itertools.product(widths, themes):
                page.set_viewport_size({"width": width, "height": 800})
                page.evaluate("(name) => { document.documentElement.dataset.theme = name }", theme)
                assert page.evaluate(_FAULTS) == [], (width, theme)
            assert strays == []

    return check


@pytest.fixture
def check_links():
    """Follow every link between some built pages, none of which may name a `hidden` folder."""

    def check(paths, *, hidden):
        soups = {path: BeautifulSoup(path.read_bytes(), "html.parser") for path in paths}
        ids = {path: {tag["id"] for tag in soup.select("[id]")} for path, soup in soups.items()}
        for path, soup in soups.items():
            assert not [folder for folder in hidden if str(folder) in str(soup)]
            for link in (urlsplit(tag["href"]) for tag in soup.select("a[href]")):
                if not link.scheme:
                    target = (path.parent / unquote(link.path)).resolve() if link.path else path
                    assert target.is_file(), (path, link)
                    assert not link.fragment or link.fragment in ids[target], (path, link)

    return check


def _write_notebook(path, *cells):
    """Cells are Markdown if they start with "# ", and code otherwise; a pair adds a tag."""
    made = []
    for cell in cells:
        tag, source = cell if isinstance(cell, tuple) else (None, cell)
        prose = tag is None and source.startswith("# ")
        new = nbformat.v4.new_markdown_cell if prose else nbformat.v4.new_code_cell
        made.append(new(source, metadata={"tags": [tag]} if tag else {}))
    nbformat.write(nbformat.v4.new_notebook(cells=made), path)


@pytest.fixture
def write_notebook():
    return _write_notebook


@pytest.fixture
def kit(tmp_path, monkeypatch):
    """A kit of two tiny chapters, in an awkward folder that is also the working directory."""
    folder = tmp_path / "мій kit"
    for name in ("book", "data", "notebooks"):
        (folder / name).mkdir(parents=True)
    shutil.copy(packaged_kit() / "_config.yml", folder)
    (folder / "_toc.yml").write_text(
        "format: jb-book\nroot: book/index\nchapters:\n"
        "  - file: notebooks/first\n  - file: notebooks/second\n"
    )
    (folder / "book/index.md").write_text(
        "# Front\n\nSee [the second](../notebooks/second.ipynb).\n"
    )
    (folder / "data/factor.txt").write_text("10")
    _write_notebook(
        folder / "notebooks/first.ipynb",
        "# First\n\n$$\\begin{aligned} y &= x \\\\\n+ 1 \\end{aligned} \\tag{1}$$",
        (
            "parameters",
            "# Machines; in [1, 100]\nunits: int = 3\n# Life, h; in (0, inf)\nlife: float = 2.5\n"
            "# Yours; a file\nown: str | None = None\nnote: str = 'plain'  # Any text",
        ),
        (
            "conclusion",
            "from pathlib import Path\nfrom IPython.display import display\n"
            "from reltest.formatting import fill\n"
            "total = units * life * float(Path('../data/factor.txt').read_text())\n"
            "mine = own and Path(own).read_text()\n"
            "text = fill('Total {t}, {n}, {o}.', t=total, n=note, o=mine)\n"
            "display({'text/markdown': text}, raw=True)",
        ),
    )
    _write_notebook(folder / "notebooks/second.ipynb", "# Second", "print('answer', 6 * 7)")
    monkeypatch.chdir(folder)
    return folder
