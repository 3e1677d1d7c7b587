"""The main screen."""

from ..components import Card, box, set_style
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
        self.layout = box(*(card.layout for card in cards), style="grid explore")
        self._plain: list[Card] = []
        store.on("scene", self._compare)

    def _compare(self) -> None:
        wanted = self.store.scene.view.compare
        if wanted and not self._plain:
            self._plain = [CellsCard(self.store, plain=True), PotentialCard(self.store, plain=True)]
            self.layout.extend([card.layout for card in self._plain])
        for card in self._plain:
            card.layout.visible = wanted
        set_style(self.layout, "compared", wanted)
