"""A lecturer's own chapter on a built site, as its reader runs it in Chromium."""

import base64
import io
import re
import zipfile
from urllib.parse import parse_qs, urlsplit

import openpyxl
import pytest

from reltest.kit.project.files import files_under

PARAMETERS = """\
# Machines; in [1, 100]
units: int = 3
# Life $T$, h; in (0, inf)
life: float = 2.5
# Law; one of dn, weibull
law: str = "dn"
# Your table; a file
own: str | None = None
# Any text
note: str = "plain"
"""
CONCLUSION = r"""
from reltest import InputError
from reltest.formatting import fill, markdown_table
from reltest.tables import read_table

if life == 13:
    raise InputError("life must not be 13")
display(Markdown(fill("**Total** $T = {total}$, {law}, {note}.", total=total, law=law, note=note)))
if own:
    table = read_table(own)
    rows = zip(*map(table.texts, table.headers))
    display(Markdown("**Table.** Yours.\n\n" + markdown_table(table.headers, rows)))
"""
CHAPTER = [
    "# Own\n\nA formula, $x^2$.",
    ("parameters", PARAMETERS),
    ("remove-cell", "from IPython.display import HTML, Markdown\nanswer = 'SECRET'"),
    ("", "total = units * life * float(open('../data/factor.txt').read())\nprint('sum', total)"),
    ("", "while units == 99:\n    pass\nHTML(f'<i>{note}</i>')"),
    "## Result\n\n" + "Words.\n\n" * 60,
    ("conclusion hide-input", CONCLUSION),
    ("solution", "print(open('../data/answers.txt').read(), 'SECRET')"),
    "# Notes <!-- SECRET -->",
]
MARKUP = r'<img src=x onerror="window.hit=1"> **b** \(\href{javascript:0}{x}\)'


@pytest.fixture(scope="module")
def kit(tmp_path_factory, make_kit, reltest):
    kit = make_kit(tmp_path_factory.mktemp("kit"), own=CHAPTER)
    (kit / "data/factor.txt").write_text("10")
    for name in ("answers.txt", "unused.txt"):
        (kit / "data" / name).write_text("SECRET")
    (kit / "parameters.yml").write_text("own:\n  units: 4\n")
    done = reltest(kit, "build", "--no-solutions")
    assert done.returncode == 0 and "browser" not in done.stderr, done.stderr
    return kit


@pytest.fixture(scope="module")
def address(kit, serve):
    return serve(kit / "_build/html") + "notebooks/own.html"


@pytest.fixture(scope="module")
def started(address, visit, pyodide):
    reader = visit(address, pyodide)
    reader.button("Run with your values").click()
    return reader


@pytest.fixture
def reader(started):
    """One page serves most tests, and each leaves it as the book has it."""
    assert started.run() == []
    yield started
    started.button("Restore the book's values").click()
    assert "sum 100.0" in started.text


def test_nothing_loads_until_asked_and_then_what_the_button_said(address, visit, reader, kit):
    other = visit(address)
    said = re.search(r"loads (\d+) MB", other.button("Run with your values").inner_text())
    assert other.loaded == []
    wheels = [name for name in reader.loaded if name.endswith(".whl")]
    assert [name.partition("-")[0] for name in wheels] == ["numpy"]
    folders = (reader.runtime, kit / "_build/html/_static/run")
    size = sum(
        path.stat().st_size for f in folders for path in f.iterdir() if path.name in reader.loaded
    )
    assert 0 <= int(said[1]) - size / 1e6 < 1


def test_a_run_replaces_the_outputs_and_leads_to_the_conclusion(reader):
    reader.page.select_option("[name=law]", "weibull")
    assert reader.run(life="1,25") == []
    assert "sum 50.0" in reader.text and "sum 100.0" not in reader.text
    assert "your values: life = 1,25; law = weibull." in reader.page.inner_text(".rt-bar")
    conclusion = reader.page.locator(":focus")
    assert "weibull, plain" in conclusion.inner_text()
    assert conclusion.locator("mjx-container").count() == 1
    assert 0 < conclusion.bounding_box()["y"] < reader.page.viewport_size["height"] - 100
    assert reader.page.locator("details strong", has_text="1.25").count() == 1


@pytest.mark.parametrize(("name", "text"), [("units", "0"), ("units", "2,5"), ("life", "13")])
def test_bad_input_gets_the_commands_message_beside_its_field(reader, kit, reltest, name, text):
    (message,) = reader.run(**{name: text})
    assert reltest(kit, "run", "own", "--json", "-p", f"{name}={text}").stderr.endswith(
        f": {message}\n"
    )
    assert reader.page.inner_text(f"#rt-{name}-fault") == message
    assert reader.page.get_attribute(":focus", "name") == name
    assert "sum 100.0" in reader.text


def _workbook():
    book, content = openpyxl.Workbook(), io.BytesIO()
    for row in (["Двигун", "Години"], [MARKUP, 1200], ["Друга котушка", 3400]):
        book.active.append(row)
    book.save(content)
    return content.getvalue()


TEXT = f"Двигун\tГодини\r\n{MARKUP}\t1200\r\nДруга котушка\t3400\r\n"
FILES = {"мої <b>дані.xlsx": _workbook(), "windows.csv": TEXT.encode("cp1251"), "own.txt": None}


@pytest.mark.parametrize("name", FILES)
def test_a_file_is_read_stays_text_and_stays_in_the_browser(reader, name):
    before = len(reader.requests)
    if FILES[name]:
        chosen = {"name": name, "mimeType": "application/octet-stream", "buffer": FILES[name]}
        reader.page.set_input_files("[name=own]", chosen)
    else:
        reader.page.fill(".rt-parameter textarea", TEXT)
    assert reader.run() == []
    cells = reader.page.locator("figure.rt-fresh table.table :is(th, td)").all_inner_texts()
    assert cells == ["Двигун", "Години", MARKUP, "1200", "Друга котушка", "3400"]
    assert "Table 1.1." in reader.text and name in reader.page.inner_text(".rt-bar")
    assert [r.url for r in reader.requests[before:] if r.url.startswith("http")] == []


def test_a_file_that_is_no_table_is_refused_by_its_name(reader):
    chosen = {"name": "scan.pdf", "mimeType": "application/pdf", "buffer": b"%PDF-1.7\n\0\1"}
    reader.page.set_input_files("[name=own]", chosen)
    reader.run()
    assert reader.page.inner_text("#rt-own-fault").startswith("scan.pdf ")


def test_a_saved_report_is_accepted_unless_its_code_was_edited(reader, kit, reltest, tmp_path):
    (tmp_path / "windows.csv").write_bytes(FILES["windows.csv"])
    reader.page.set_input_files("[name=own]", tmp_path / "windows.csv")
    reader.run(life="7,5")
    report = reader.save(tmp_path)
    done = reltest(kit, "verify", report)
    assert done.returncode == 0 and "life=7.5" in done.stdout, done.stdout + done.stderr

    reader.button("Edit the code").first.click()
    reader.page.fill(":focus", "total = 1 / 0")
    reader.page.keyboard.press("Control+Enter")
    reader.wait()
    assert "line 1 of a cell. ZeroDivisionError" in reader.page.inner_text(".rt-editor .rt-fault")
    reader.page.fill(":focus", "total = 777\nprint('mine', total)")
    reader.button("Run again").click()
    reader.wait()
    assert "mine 777" in reader.text and "code is edited" in reader.page.inner_text(".rt-bar")
    text = reader.save(tmp_path).read_text(encoding="utf-8")
    assert "The code was edited" in text
    for forged in (text, re.sub(r'"edited": true, |<p><strong>The code was edited.*', "", text)):
        report.write_text(forged, encoding="utf-8")
        done = reltest(kit, "verify", report)
        assert done.returncode == 1 and done.stdout.startswith("The report was edited")


def test_a_link_carries_values_only_and_its_markup_does_nothing(reader, visit):
    reader.page.fill(".rt-parameter textarea", TEXT)
    reader.button("Edit the code").first.click()
    reader.page.fill(":focus", "total = 1")
    assert reader.run(note=MARKUP, life="0,5") == []
    assert MARKUP in reader.page.inner_text(":focus")
    assert reader.page.locator("[onerror]").count() == 0
    assert reader.page.evaluate("window.hit") is None
    reader.button("Copy link").click()
    link = reader.page.input_value(".rt-bar input")
    assert parse_qs(urlsplit(link).query) == {"life": ["0,5"], "note": [MARKUP]}

    other = visit(link + "&own=/kit/data/factor.txt&code=1&law=<b>")
    values = [other.page.input_value(f"[name={name}]") for name in ("note", "own", "law")]
    assert values == [MARKUP, "", "<b>"]
    assert other.loaded == [] and "sum 100.0" in other.text


def test_an_endless_run_is_stopped_and_the_page_goes_on(reader, tmp_path):
    reader.run(units=5)
    reader.page.fill("[name=units]", "99")
    reader.page.keyboard.press("Enter")
    reader.page.get_by_text("Running cell 4 of").first.wait_for()
    reader.button("Stop").click()
    assert "was stopped" in reader.text and "sum 125.0" in reader.text
    assert '"settings": {"units": 5}' in reader.save(tmp_path).read_text(encoding="utf-8")


def test_a_library_is_loaded_when_edited_code_asks_for_it(reader):
    reader.button("Edit the code").first.click()
    reader.page.fill(":focus", "import mpmath\ntotal = 1\nprint(mpmath.factorial(6))")
    assert reader.run() == [] and "720.0" in reader.text


SUPPLY = """async (reply) => {
  const later = setTimeout;
  window.setTimeout = (act) => later(act, 1000);
  Object.defineProperty(navigator, "hardwareConcurrency", { value: 2 });
  const worker = { terminate() {} };
  worker.postMessage = ({ entries }) => {
    const data = entries == "second" ? reply : { answer: new Blob(["code"]) };
    if (data) worker.onmessage({ data });
  };
  const bytecode = ["first", "second", "third"].map((name) => ({ wheel: "w", entries: [name] }));
  const plan = { bytecode, files: { w: {} }, own: { package: {} }, release: {} };
  const parts = reltestRun.supplyBytecode({ plan, loaded: {}, newWorker: () => worker });
  return (await Array.fromAsync(parts)).flatMap((part) => part.entries);
}"""


@pytest.mark.parametrize("reply", [None, {"error": "MemoryError"}])
def test_a_start_does_not_wait_for_a_compiler_that_has_failed(address, visit, reply):
    assert visit(address).page.evaluate(SUPPLY, reply) == ["first"]


@pytest.mark.parametrize("damaged", ["", "pyodide.asm.mjs"])
def test_a_runtime_that_is_missing_or_changed_is_not_used(address, visit, pyodide, damaged):
    reader = visit(address, pyodide if damaged else None)
    reader.damaged = damaged
    reader.button("Run with your values").click()
    (message,) = reader.run(life=1)
    assert f"could not be loaded: {damaged}" in message
    assert "sum 100.0" in reader.text and reader.page.workers == []


def test_no_solutions_gives_nothing_away(kit):
    bundles = list((kit / "_build/html/_static/run").glob("[cr]*.js"))
    assert len(bundles) == 2
    for path in bundles:
        archive = zipfile.ZipFile(io.BytesIO(base64.b64decode(path.read_text().split('"')[1])))
        own = [name for name in archive.namelist() if name.startswith(("kit/", "library/reltest"))]
        assert own and [name for name in own if b"SECRET" in archive.read(name)] == []
        assert [name for name in own if "book/tasks" in name] == []
    pages = (path for path in files_under(kit / "_build/html") if "_static" not in path.parts)
    assert [path for path in pages if b"SECRET" in path.read_bytes()] == []


def test_with_its_own_runtime_a_site_needs_no_network(kit, reltest, serve, visit, pyodide):
    done = reltest(kit, "build", "-o", "_offline", "--runtime", pyodide)
    assert done.returncode == 0, done.stderr
    site = kit / "_offline/html"
    for start in (serve(site), site.as_uri() + "/"):
        reader = visit(start + "notebooks/own.html", viewport={"width": 360, "height": 700})
        reader.button("Run with your values").focus()
        keys = reader.page.keyboard
        keys.press("Enter")
        for key in ("Control+A", "7", "Enter"):
            keys.press(key)
        reader.wait()
        assert "sum 175.0" in reader.text
        assert reader.page.evaluate("document.documentElement.scrollWidth <= innerWidth")
        reader.page.close()
