"""Figures of a `Solution` as HoloViews objects: combine them with `+` and `*`."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .elements import cells, convergence, diracs, mass_errors, potential, residuals
    from .export import save

__all__ = ["cells", "convergence", "diracs", "mass_errors", "potential", "residuals", "save"]


def __getattr__(name: str) -> Any:
    # HoloViews takes a second to load, and neither the live dashboard nor `save` needs it.
    if name not in __all__:
        raise AttributeError(f"module 'pogoviz.plots' has no attribute {name!r}")
    return getattr(import_module(".export" if name == "save" else ".elements", __name__), name)
