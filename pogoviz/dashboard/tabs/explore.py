"""The main screen."""

from ..components import Card, box, reveal, set_style, slot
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
        cards = [editor, CellsCard(store), PotentialCard(store)]
        areas = ("errors", "residuals", "plaincells", "plainfield")
        self._slots = {area: slot(styles={"grid-area": area}) for area in areas}
        self.layout = box(*(card.layout for card in cards), *self._slots.values(), style="grid explore")
        store.on("scene webgl", self._arrange)

    def _arrange(self) -> None:
        store, slots = self.store, self._slots
        # The lower plots follow once the Diracs and their cells are on screen.
        drawn, compare = store.webgl is not None, store.scene.view.compare
        set_style(self.layout, "compared", compare)
        reveal(slots["errors"], drawn, lambda: ErrorCard(store).layout)
        reveal(slots["residuals"], drawn, lambda: ResidualCard(store).layout)
        reveal(slots["plaincells"], compare, lambda: CellsCard(store, plain=True).layout)
        reveal(slots["plainfield"], compare, lambda: PotentialCard(store, plain=True).layout)
