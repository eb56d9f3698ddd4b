"""Match the grammar against folded text. A phrase is parsed once, whatever the date."""

import re
from collections.abc import Callable
from functools import cache, lru_cache
from typing import Any, Literal, NamedTuple

from . import framing, grammar
from .grammar import Basis
from .numerals import fold
from .periods import Period

LONGEST = 64  # No expression has more characters, which bounds the work on any string.
_OPENINGS = ("fixed", "today", "counted", "ahead", "within", "named", "compared")


class Chain(NamedTuple):
    basis: Basis
    steps: list[tuple[Callable[..., Period], tuple[Any, ...]]]  # Each meaning, with its arguments.
    kind: str  # Of the period that the last step gives.


class Expression(NamedTuple):
    form: Literal["point", "range", "since", "so_far", "until", "to_date", "lasting", "duration"]
    first: Chain | None = None
    second: Chain | None = None
    amount: str = ""


class _Choice(NamedTuple):
    """The rules that can follow one kind of period, as one pattern in which an empty group ends each."""

    pattern: re.Pattern[str]
    rules: dict[int | None, tuple[Any, ...]]  # By that group: basis, first group, kind, meaning, constants.


class _Frame(NamedTuple):
    opening: re.Pattern[str]
    joint: re.Pattern[str]
    closing: re.Pattern[str]
    duration: re.Pattern[str]
    glossed: re.Pattern[str]
    dated_clause: re.Pattern[str]


@lru_cache(maxsize=4096)
def parse(phrase: str) -> Expression | None:
    """The expression that is the whole phrase."""
    if len(phrase) > LONGEST:
        return None
    text = fold(phrase).strip(" ,\n\t")
    if text[:1] in alphabet() or "时间" in text:
        expression, end = longest(text, 0, len(text))
        if end == len(text):
            return expression
    if found := _frame().duration.fullmatch(text):
        return Expression("duration", amount=found[1] or found[2])
    if "(" in text and (found := _frame().glossed.fullmatch(text)):
        return parse(f"公元{found[1]}年" if found[1] else found[2] or found[3])
    if text.endswith(("时", "候", "间", "际")) and (found := _frame().dated_clause.fullmatch(text)):
        date = parse(found[1])
        return date if date and date.form == "point" else None
    return None


def longest(text: str, start: int, limit: int) -> tuple[Expression | None, int]:
    """The expression that begins at `start` of folded text, and its end."""
    frame = _frame()
    opening = frame.opening.match(text, start, limit)
    first, end = _chain(text, opening.end() if opening else start, limit)
    if first is None or opening is None:
        return None, start
    form: Any = opening.lastgroup or "point"
    if end < limit:
        if form != "until" and (joint := frame.joint.match(text, end, limit)):
            second, after = _chain(text, joint.end(), limit)
            if second and second.kind != "now" and (closing := frame.closing.match(text, after, limit)):
                return Expression("range", first, second), after if closing["since"] or closing[
                    "so_far"
                ] else closing.end()
        if closing := frame.closing.match(text, end, limit):
            if closing["lasting"]:
                return Expression("lasting", first, amount=closing["lasting"]), closing.end()
            form, end = closing.lastgroup or form, closing.end()
    return Expression(form, first), end


def _chain(text: str, position: int, limit: int) -> tuple[Chain | None, int]:
    basis, kind, steps = None, "", []
    while position < limit:
        pattern, rules = _choice(kind)
        if not (found := pattern.match(text, position, limit)):
            break
        opens, groups, kind, meaning, constants = rules[found.lastindex]
        steps.append((meaning, (*constants, *[text for text in map(found.group, groups) if text is not None])))
        basis, position = basis or opens, found.end()
    return Chain(basis, steps, kind) if basis else None, position


@cache
def alphabet() -> frozenset[str]:
    """Every folded character that can stand in an expression."""
    frame = (framing.FROM, framing.UP_TO, framing.LATER_THAN, framing.AT, framing.JOINT, *framing.FORMS, framing.ABOUT)
    patterns = "".join((*(rule[1] for rule in grammar.RULES), *grammar.WORDS.values(), *frame))
    return frozenset(character for character in patterns if not character.isascii()) | frozenset("0123456789-/.:~ TQ")


@cache
def _choice(kind: str) -> _Choice:
    """The empty kind gives the rules that open a chain."""
    patterns, rules, groups = [], {}, 0
    for follows, written, gives, meaning, *constants in grammar.RULES:
        places = follows.split()
        opens = places[0].rstrip("?") if places[0] in _OPENINGS or places[0].endswith("?") else None
        if opens if not kind else kind in places or f"{kind}?" in places:
            pattern = re.sub(r"\{([a-z_]+)\}", lambda name: grammar.WORDS[name[1]], written)
            first, groups = groups + 1, groups + len(re.findall(r"(?<!\\)\((?!\?)", pattern)) + 1
            patterns.append(f"(?:{pattern})()")
            rules[groups] = (opens, range(first, groups), gives, meaning, tuple(constants))
    between = "[ 的]?" if kind else ""
    return _Choice(re.compile(f"{between}(?:{'|'.join(patterns) or '(?!)'})", re.ASCII), rules)  # type: ignore[arg-type]


@cache
def _frame() -> _Frame:
    return _Frame(*(re.compile(getattr(framing, name.upper())) for name in _Frame._fields))
