"""The app, filled only once the browser has fetched it empty, as on a fast machine."""

from pogoviz.dashboard import page

page._SCRIPTS_SENT_MS = 4000
page.build().servable()
