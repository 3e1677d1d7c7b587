"""The dashboard: `build()` for `panel serve`, `inline()` for a notebook."""

from .page import build
from .server import inline

__all__ = ["build", "inline"]
