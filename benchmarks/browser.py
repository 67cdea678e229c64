"""A chapter in Chromium against ``reltest run`` of the same chapter, in one run.

Run as ``python benchmarks/browser.py [CHAPTER...]`` on an idle machine, after ``make test`` has
fetched Pyodide. The site and its runtime come from a local server. Times are medians of three
rounds, each in a new browser profile. The first result is timed from the press of "Run with your
values"; the next has another value, and its report must pass ``reltest verify``.

The page is worked by ``reader.js``, not by Playwright: under a debugger Chromium takes about two
seconds longer to link the compiled libraries, and no reader has one.
"""

import functools
import json
import queue
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any
from urllib.parse import urlencode

from build import ENVIRONMENT, report

from reltest.kit.book.new import new_kit
from reltest.kit.project.chapters import Chapter, book_chapters

ROUNDS = 3
READER = Path(__file__).with_name("reader.js")
CHROMIUM = ["chromium", "--headless", "--no-sandbox", "--disable-background-networking"]
outcomes: queue.Queue[dict[str, Any]] = queue.Queue()


class Site(SimpleHTTPRequestHandler):
    def do_POST(self) -> None:
        outcomes.put(json.loads(self.rfile.read(int(self.headers["Content-Length"]))))

    def log_message(self, format: str, *args: object) -> None:
        pass


def command(kit: Path, *arguments: object) -> tuple[float, str]:
    """The seconds that a command of reltest takes, and what it prints."""
    start = time.perf_counter()
    done = subprocess.run(
        ["reltest", *map(str, arguments)], cwd=kit, env=ENVIRONMENT, capture_output=True, text=True
    )
    if done.returncode and arguments[0] != "verify":
        sys.exit(done.stderr)
    return time.perf_counter() - start, done.stdout


def variations(chapter: Chapter) -> tuple[str, list[str]]:
    """The chapter's first parameter that is a number, and two values a little under its default."""
    name, default = next(
        (name, one.default)
        for name, one in chapter.parameters.items()
        if type(one.default) is float
    )
    return name, [f"{default * (1 - 0.01 * run):.6g}" for run in (1, 2)]


def in_browser(address: str) -> dict[str, Any]:
    """What the reader posts from a page."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as profile:
        arguments = [*CHROMIUM, "--window-size=1280,800", f"--user-data-dir={profile}", address]
        with subprocess.Popen(arguments, stderr=subprocess.DEVNULL) as browser:
            try:
                outcome = outcomes.get(timeout=600)
            finally:
                browser.terminate()
    if "fault" in outcome:
        sys.exit(f"{address} did not run: {outcome['fault']}")
    return outcome


def measure(chapter: Chapter, site: Path, address: str) -> None:
    name, values = variations(chapter)
    page = f"notebooks/{chapter.name}.html"
    with (site / page).open("a", encoding="utf-8") as html:
        html.write(f"<script>{READER.read_text(encoding='utf-8')}</script>")
    query = urlencode({"name": name, "value": values}, doseq=True)
    run = ["run", chapter.name, "-o", "run.html", "-p", f"{name}={values[0]}"]
    rounds = []
    for _ in range(ROUNDS):  # in turn, for a machine's speed drifts
        seconds = command(chapter.kit, *run)[0]
        outcome = in_browser(f"{address}/{page}#{query}")
        rounds.append([seconds, *outcome["seconds"]])
    native, first, later = map(statistics.median, zip(*rounds, strict=True))
    print(f"{chapter.name + ': reltest run':42}{native:8.2f} s")
    report("  the first result / that", first, "s", native, 5)
    report("  the next one / that", later, "s", native, 1)
    print("  single first results / that:", *(f"{one[1] / one[0]:.1f}" for one in rounds))
    (chapter.kit / "saved.html").write_text(outcome["report"], encoding="utf-8")
    print(" ", command(chapter.kit, "verify", "saved.html")[1].partition("\n")[0])


def main(*names: str) -> None:
    with tempfile.TemporaryDirectory() as folder:
        kit = Path(folder).resolve()
        new_kit(kit)
        if names:
            lines = (kit / "_toc.yml").read_text(encoding="utf-8").splitlines()
            kept = [x for x in lines if "notebooks/" not in x or x.rpartition("/")[2] in names]
            (kit / "_toc.yml").write_text("\n".join(kept), encoding="utf-8")
        command(kit, "build", "--runtime", Path(sys.prefix, "pyodide"))
        site = kit / "_build" / "html"
        handler = functools.partial(Site, directory=site)
        server = ThreadingHTTPServer(("127.0.0.1", 0), handler)
        threading.Thread(target=server.serve_forever, daemon=True).start()
        for chapter in book_chapters(kit).values():
            measure(chapter, site, f"http://127.0.0.1:{server.server_port}")


if __name__ == "__main__":
    main(*sys.argv[1:])
