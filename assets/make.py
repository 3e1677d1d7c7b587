"""Makes the README's pictures from the running app: `python assets/make.py`."""

import sys
from pathlib import Path

from playwright.sync_api import sync_playwright

HERE = Path(__file__).parent
sys.path.insert(0, str(HERE.parent / "tests"))

from driving import App, launch, serving  # noqa: E402

with serving("pogoviz", "serve") as server, sync_playwright() as playwright:
    app = App(launch(playwright), server.url)

    def shoot(name):
        app.page.mouse.move(700, 10)
        app.page.wait_for_timeout(5000)
        app.page.screenshot(path=HERE / f"{name}.png")

    shoot("explore")
    app.choose("Preset", "Paper: 10 Diracs")
    app.press("Compare with plain viscosity")
    app.press("Dark")
    app.says("Plain viscosity is off")
    shoot("compare")
