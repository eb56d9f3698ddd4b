"""The hybrid HMM paper's notation: [俄罗斯总统 A]也已经[派遣 Pred][外交部长 P]。"""

import re
from collections.abc import Iterable

from ..errors import AtomicEventsError
from ..labels import ROLES, Record

_PIECE = re.compile(r"\[(?P<phrase>(?:\\.|[^][\\])*)\]|(?P<plain>(?:\\.?|[^][\\])+)|(?P<stray>.)", re.DOTALL)
_ESCAPE = re.compile(r"\\([][\\])")
_NAME = re.compile(r"\s([^][\s\\]+)\s*\]")
_LATIN_PAIR = re.compile(r"[A-Za-z0-9]{2}")


def names_slots(lines: Iterable[str]) -> bool:
    """Whether the brackets hold names of the user's own, and never a role."""
    names = {name for line in lines for name in _NAME.findall(line)}
    return bool(names) and names.isdisjoint(ROLES)


def parse_brackets(line: str, *, slots: bool = False) -> Record:
    """White space beside a bracket is only layout, unless it parts two Latin words or numbers."""
    text, spans, spaced = "", [], False
    for piece in _PIECE.finditer(line):
        if piece["stray"]:
            raise AtomicEventsError(
                f"the {piece[0]} at character {piece.start() + 1} has no partner. Brackets do not nest; "
                "write \\[ and \\] for brackets that belong to the text."
            )
        raw, role = (piece["plain"], "N") if piece["plain"] else _phrase_and_role(piece["phrase"], slots)
        if words := _ESCAPE.sub(r"\1", raw).strip():
            if (spaced or raw[0].isspace()) and _LATIN_PAIR.fullmatch(text[-1:] + words[0]):
                text += " "
            if role != "N":
                spans.append({"role": role, "start": len(text), "end": len(text) + len(words)})
            text += words
        spaced = raw[-1].isspace()
    return {"text": text, "slots" if slots else "spans": spans}


def _phrase_and_role(inside: str, slots: bool) -> tuple[str, str]:
    parts = inside.rsplit(None, 1)
    if len(parts) < 2 or not (slots or parts[1] in ROLES):
        raise AtomicEventsError(
            f"[{inside}] is not a phrase, a space and a {'name' if slots else 'role (A, Pred, P, T or L)'}. "
            "Write \\[ and \\] for brackets that belong to the text."
        )
    return parts[0], parts[1]
