"""The arguments of a step of project.yml, on any platform."""

import sys
from collections.abc import Sequence


def unquoted(argv: Sequence[str] | None = None) -> list[str]:
    """On Windows, `spacy project run` leaves the quotes around a path. No path there can hold one of its own."""
    words = sys.argv[1:] if argv is None else argv
    return [word[1:-1] if len(word) > 1 and word[0] == word[-1] == '"' else word for word in words]
