"""The main screen."""

from ..components import Card, box, reveal, set_style
from ..store import Store
from ..views.cells import CellsCard
from ..views.editor import Editor
from ..views.error_bars import ErrorCard
from ..views.residuals import ResidualCard
from ..views.surface import PotentialCard


class Explore:
    def __init__(self, store: Store) -> None:
        self.store = store
        editor = Card("editor", "Diracs", Editor(store))
        editor.describe("click to add, drag to move")
        cards = [editor, CellsCard(store), PotentialCard(store), ErrorCard(store), ResidualCard(store)]
        self._cells, self._field = (
            box(style="fill", visible=False, styles={"grid-area": area})
            for area in ("plaincells", "plainfield")
        )
        self.layout = box(*(card.layout for card in cards), self._cells, self._field, style="grid explore")
        store.on("scene", self._compare)

    def _compare(self) -> None:
        wanted = self.store.scene.view.compare
        set_style(self.layout, "compared", wanted)
        reveal(self._cells, wanted, lambda: CellsCard(self.store, plain=True).layout)
        reveal(self._field, wanted, lambda: PotentialCard(self.store, plain=True).layout)
