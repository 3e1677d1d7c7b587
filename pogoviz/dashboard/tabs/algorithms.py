"""The methods at work, one activity at a time."""

from ..components import box
from ..store import Store
from .base import Switcher
from .by_hand import ByHand
from .inspector import Inspector
from .iterations import Iterations
from .transport import Transport


class Algorithms:
    def __init__(self, store: Store) -> None:
        pages = (Iterations, ByHand, Inspector, Transport)
        switcher = Switcher(store, "activity", {p.activity: lambda p=p: p(store).layout for p in pages})  # type: ignore[misc]
        self.layout = box(switcher.buttons, switcher.pages, style="page")
