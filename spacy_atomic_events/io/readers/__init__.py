"""Users' files as a stream of documents: plain text, JSON, CSV, TSV and xlsx, in the encodings of Chinese."""

from .items import Document, Item, Problem
from .reader import Reader
from .sources import Source, find_sources

__all__ = ["Document", "Item", "Problem", "Reader", "Source", "find_sources"]
