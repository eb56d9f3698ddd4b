"""Users' files as a stream of documents, in the encodings of Chinese. formats.py lists what can be read."""

from .folders import find_sources
from .items import Document, Item, Problem
from .reader import Reader
from .sources import Source

__all__ = ["Document", "Item", "Problem", "Reader", "Source", "find_sources"]
