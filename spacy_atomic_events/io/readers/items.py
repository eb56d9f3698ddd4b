"""What a reader yields: documents, and problems in the place of those that it could not read."""

from typing import Any, NamedTuple


class Document(NamedTuple):
    text: str
    meta: dict[str, Any]
    place: str  # such as "news.jsonl:12", for messages
    date: object = None  # the value of the field that dates it, as the file holds it


class Problem(NamedTuple):
    """Input that was left out. It is `expected` if leaving it out is no failure, as with a picture in a folder."""

    place: str
    reason: str
    expected: bool = False

    def __str__(self) -> str:
        return f"{self.place}: {self.reason}"


Item = Document | Problem
