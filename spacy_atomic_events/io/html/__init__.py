"""HTML output: one page that needs no other file and no network."""

from .document import render
from .frame import FOOTER, HEADER

__all__ = ["FOOTER", "HEADER", "render"]
