"""The list of lessons, and the strip that shows the running one above any tab."""

from collections.abc import Sequence
from functools import cache, partial

import panel as pn

from ...analysis.accuracy import solve_exactly
from ...solution import Solution
from ..components import Box, Text, box, button, static
from ..store import Store
from .checks import Evidence
from .files import ACTIVITIES, Lesson, to_html


@cache
def _opening(lesson: Lesson) -> Solution:
    return solve_exactly(lesson.scene.problem)


def _prose(markdown: str = "") -> pn.pane.LaTeX:
    style = {"stylesheets": [static("prose.css")], "margin": 0, "sizing_mode": "stretch_width"}
    return pn.pane.LaTeX(to_html(markdown), renderer="katex", **style)


class LessonStrip:
    def __init__(self, store: Store, lessons: Sequence[Lesson]) -> None:
        self.store, self.lessons = store, lessons
        self.layout = box(style="lesson", visible=False)
        self._index: int | None = None
        self._achieved = False
        self._verdict = Text()
        self._starters: list[pn.widgets.Button] = []
        store.on("result findings", self._check)

    def catalogue(self) -> Box:
        entries = []
        for index, lesson in enumerate(self.lessons):
            title = Text()
            title.show(("strong", f"{index + 1}. {lesson.title}"))
            self._starters.append(button("Start", partial(self.start, index), color="primary"))
            entries.append(
                box(box(title, _prose(lesson.task), style="stack"), self._starters[-1], style="entry")
            )
        return box(*entries, style="catalogue")

    def start(self, index: int) -> None:
        store, lesson, self._index = self.store, self.lessons[index], None
        store.param.update(tab="Lessons", findings={}, pinned=None)
        store.edit(lesson.scene, anew=True, select=0)
        store.param.trigger("restarted")
        self._index, self._achieved = index, False
        title, self._verdict = Text(), Text(css_classes=["verdict"])
        title.show(("strong", f"{index + 1}. {lesson.title}"))
        last = index + 1 == len(self.lessons)
        actions = box(
            button("Restart", partial(self.start, index)),
            button("Next", partial(self.start, index + 1), disabled=last),
            button("Leave", self._leave),
            style="row",
        )
        self.layout.objects = [
            box(title, _prose(lesson.text), style="stack"),
            box(_prose(f"**Task.** {lesson.task}"), self._verdict, actions, style="stack"),
        ]
        self.layout.visible = True
        if lesson.page in ACTIVITIES:
            store.param.update(tab="Algorithms", activity=lesson.page)
        else:
            store.tab = lesson.page
        self._check()

    def _leave(self) -> None:
        self._index, self.layout.visible = None, False

    def _check(self) -> None:
        if self._index is None:
            return
        lesson, result = self.lessons[self._index], self.store.fresh
        if result and not self._achieved:
            seen = Evidence(result, _opening(lesson), self.store.findings)
            self._achieved = all(check.passes(seen) for check in lesson.checks)
        if self._achieved and self._starters:
            self._starters[self._index].param.update(label="✓ Again", color="default")
        self._verdict.show(
            ("success", f"✓ Done. {lesson.success}") if self._achieved else ("hint", "○ Not done yet.")
        )
