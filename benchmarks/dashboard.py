"""Drag latency and the first picture, each against a bare page: `python benchmarks/dashboard.py`."""

import sys
from pathlib import Path
from statistics import median

from playwright.sync_api import sync_playwright

HERE = Path(__file__).parent
sys.path.insert(0, str(HERE.parent / "tests"))

from driving import App, launch, serving  # noqa: E402

import pogoviz as pv  # noqa: E402

MOVES, LOADS = 60, 7


def latency(page, x, y):
    page.evaluate((HERE / "stopwatch.js").read_text())
    for n in range(MOVES):
        page.mouse.move(x + 6 + n % 20, y + n % 7)
        page.wait_for_timeout(200)
    latencies = page.evaluate("latencies")
    assert len(latencies) > 0.9 * MOVES
    return median(latencies)


def drag_latencies(browser, url):
    app = App(browser, url)
    app.choose("Preset", "Paper: 100 Diracs")
    app.says("100 Diracs · mixed")
    app.page.wait_for_timeout(4000)
    place = app.pixel(*min(pv.paper_case(100).points, key=lambda point: point @ point))
    app.page.mouse.move(*place)
    app.page.mouse.down()
    ours = latency(app.page, *place)
    app.context.close()
    with serving("bokeh", "serve", HERE / "pages/bare.py", "--address", "127.0.0.1") as bare:
        page = browser.new_page()
        page.goto(bare.url + "bare")
        page.wait_for_function("window.Bokeh?.documents[0]?.is_idle")
        return ours, latency(page, 150, 150)


def first_picture(browser, url):
    """With an empty browser cache, as a student's first visit."""
    page = browser.new_page(viewport={"width": 1366, "height": 768})
    page.add_init_script(path=HERE / "first_picture.js")
    page.goto(url)
    milliseconds = page.wait_for_function("window.firstPicture", polling=100).json_value()
    page.wait_for_timeout(2500)  # So that the rest of this page does not slow the next.
    page.close()
    return milliseconds


def report(name, ours, yardstick):
    ratio = ours / yardstick
    print(
        f"| {name} | {ours:.0f} ms | {yardstick:.0f} ms | {ratio:.2f} | ≤ 1.5{' MISSED' * (ratio > 1.5)} |",
        flush=True,
    )


def main():
    print("| median of | pogoviz | yardstick | ratio | target |\n|---|---:|---:|---:|---:|")
    command = ("panel", "serve", "app.py", HERE / "pages/empty.py", "--address", "127.0.0.1")
    with serving(*command) as server, sync_playwright() as playwright:
        browser = launch(playwright)
        loads = [
            [first_picture(browser, server.url + page) for page in ("app", "empty")] for _ in range(LOADS + 1)
        ]
        report("first solved picture", *map(median, zip(*loads[1:], strict=True)))
        report("pointer move to redrawn cells, 100 Diracs", *drag_latencies(browser, server.url + "app"))


if __name__ == "__main__":
    main()
