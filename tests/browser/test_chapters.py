"""Each of the book's chapters in Chromium, against the same chapter run on this machine.

Python takes longer to start there than all of a chapter's runs, so the chapters share one worker.
"""

import json
import re
from pathlib import Path

import pytest
import yaml

from reltest._location import packaged_kit
from reltest.kit.browser.places import _PLACE, ORIGIN
from reltest.kit.project.chapters import book_chapters
from reltest.kit.render.elements import parse
from reltest.kit.run.document import show_value

CHAPTERS = book_chapters(packaged_kit())
SECOND = Path(__file__).parents[1] / "chapters" / "second"
EXTREMES = yaml.safe_load(Path(__file__).with_name("extremes.yml").read_bytes())
# The first worker that a page makes serves each later `Python`, which finds it started.
SHARE = """() => {
  const late = () => new Promise((_, reject) => setTimeout(reject, 300_000, "no answer"));
  window.inTime = (promise) => Promise.race([promise, late()]);
  const Real = Worker, installed = new Set();
  window.Worker = function (...given) {
    if (window.shared) return window.isShared ? shared : new Real(...given);
    const post = (window.shared = new Real(...given)).postMessage.bind(shared);
    shared.postMessage = (message) => {
      if (message.action === "start" && window.isShared) return shared.onmessage({ data: {} });
      if (message.action !== "install") return post(message);
      const fresh = Object.entries(message.files).filter(([name]) => !installed.has(name));
      fresh.forEach(([name]) => installed.add(name));
      post({ ...message, files: Object.fromEntries(fresh) });
    };
    return shared;
  };
}"""
OPEN = """(plan) => {
  window.isShared = true;
  window.python = new reltestRun.Python({ ...plan, bytecode: [] }, () => {});
  python.files = window.files ??= python.files;
  return inTime(python.start());
}"""
RUN = """async ([values, given, wantsReport]) => {
  const { signal } = new AbortController();
  const request = { values, code: {}, files: given };
  const answer = await inTime(python.run(request, signal));
  if (!wantsReport || !answer.places) return answer;
  return { report: await inTime(python.report(request, signal)) };
}"""


def words(html):
    """The sentences of some HTML, less its spaces and its quotation marks, which Sphinx curls."""
    return re.sub(r"""[\s"'“”‘’#]""", "", parse(html).get_text()).split(".")


def typed(value):
    return "; ".join(map(show_value, value)) if type(value) is list else show_value(value)


@pytest.fixture(scope="module")
def reader(book, serve, visit, pyodide):
    """A reader who has run one chapter by its form."""
    reader = visit(serve(book / "html") + "notebooks/motor.html", pyodide)
    reader.page.evaluate(SHARE)
    reader.button("Run with your values").click()
    assert reader.run(ambient="30,5") == []
    return reader


@pytest.fixture(scope="module", params=CHAPTERS)
def name(request):
    return request.param


@pytest.fixture(scope="module")
def published(reader, book, name):
    """The HTML of a chapter's page, once the worker has opened that chapter."""
    html = (book / f"html/notebooks/{name}.html").read_text(encoding="utf-8")
    plan = re.search(r'class="rt-run[^>]*><script[^>]*>(.*?)</script>', html)[1]
    reader.page.evaluate(OPEN, json.loads(plan))
    return html


@pytest.fixture
def verified(reader, published, name, cli, tmp_path):
    """Run the chapter in the browser, and have ``reltest verify`` repeat its report natively."""

    def run(values):
        known = CHAPTERS[name].parameters
        paths = {key: SECOND / value for key, value in values.items() if known[key].is_file}
        files = {key: {"name": p.name, "content": list(p.read_bytes())} for key, p in paths.items()}
        texts = {key: typed(value) for key, value in values.items()}
        answer = reader.page.evaluate(RUN, [texts, files, True])
        assert answer.keys() == {"report"}, answer
        (tmp_path / "report.html").write_text(answer["report"], encoding="utf-8")
        found = json.loads(cli("verify", tmp_path / "report.html", *paths.values(), "--json").out)
        assert found["record"]["platform"] == "emscripten wasm32"
        return found

    return run


def test_a_form_leads_with_the_main_values_and_its_run_is_shown(reader, run_chapter):
    first = reader.page.locator(".rt-run fieldset").first.locator("[name]")
    assert first.count() == 9 and first.first.get_attribute("name") == "rated_power"
    survival = run_chapter("motor", ambient=30.5).results["survival"]
    assert f"with probability {survival:.2f}." in reader.text


def test_bytecode_is_kept_for_the_next_chapter(reader):
    kept = "async () => (await (await caches.open('reltest-bytecode')).keys()).map((r) => r.url)"
    parts = [url.rpartition("/")[2].partition(",")[0] for url in reader.page.evaluate(kept)]
    assert sorted(parts) == ["matplotlib.figure", "pandas", "scipy.optimize", "scipy.special"]


def test_the_library_of_fonts_is_loaded_only_for_code_that_needs_it(reader):
    assert not any(name.startswith(("fonttools", "pytz")) for name in reader.loaded)
    reader.button("Edit the code").last.click()
    save = "import io\nfig, _ = figure('x')\nfig.savefig(pdf := io.BytesIO(), format='pdf')"
    code = reader.page.input_value(":focus")
    reader.page.fill(":focus", f"{code}\n{save}\nprint(pdf.getvalue()[:4])")
    assert reader.run() == [] and "b'%PDF'" in reader.text


def test_the_defaults_give_the_published_outputs(reader, published):
    fresh = reader.page.evaluate(RUN, [{}, {}, False])["places"]
    stored = dict(_PLACE.findall(published))
    assert len(stored) > 10
    for place in stored.keys() - {ORIGIN}:
        assert words(fresh[place]) == words(stored[place])


def test_the_second_parameters_give_the_native_report(verified, name):
    values = yaml.safe_load((SECOND / f"{name}.yml").read_bytes())
    found = verified(values)
    assert (found["verdict"], found["differences"]) == ("agrees", [])
    assert found["record"]["settings"].keys() == values.keys()


def test_extreme_values_give_the_native_words_and_numbers(verified, name):
    values = EXTREMES[name] | {"seed": 2**40 + 1}
    found = verified(values)
    assert [one for one in found["differences"] if one["kind"] != "picture"] == []
    assert found["verdict"] in ("agrees", "version") and found["record"]["settings"] == values
