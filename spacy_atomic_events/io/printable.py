"""Users' text, made safe to show on one line of a terminal or in one cell."""

import re

# Control characters, line separators, and the marks that reorder the text around them.
_UNPRINTABLE = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]")


def one_line(text: str) -> str:
    return _UNPRINTABLE.sub(" ", text).strip()
