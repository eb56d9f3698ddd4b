"""The notation of docs/labelling.md, as records with character offsets.

`events` are those of the main clauses, and `spans` their predicates and outermost A, P, T and L phrases.
An event whose predicate lies inside another event's phrase is embedded, and links that touch it are left out.
"""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ..errors import AtomicEventsError
from ..labels import LINK_TYPES, MODALITIES, Record

CIRCUMSTANCES = {"Q": "amount", "I": "means", "C": "cause"}
Range = tuple[int, int]


@dataclass
class Line:
    """One event. Each phrase has several possible places until the whole sentence is read."""

    places: list[Range]
    flags: list[str] = field(default_factory=list)
    choices: list[tuple[str, list[Range]]] = field(default_factory=list)
    links: list[tuple[str, list[Range]]] = field(default_factory=list)
    predicate: Range = (0, 0)
    phrases: list[tuple[str, Range]] = field(default_factory=list)


def places(text: str, written: str) -> list[Range]:
    """Everywhere that a written phrase can stand."""
    braced = re.fullmatch(r"(.*)\{(.+)\}(.*)", written)
    before, core, after = braced.groups() if braced else ("", written, "")
    for pattern in (re.escape(core), ".*?".join(map(re.escape, core.split("~")))):
        whole = f"(?={re.escape(before)}({pattern}){re.escape(after)})"
        if core and (found := [match.span(1) for match in re.finditer(whole, text)]):
            return [a for a in found if not any(a != b and inside(b, a) for b in found)]
    raise AtomicEventsError(f"{written!r} is not in the sentence. Copy it exactly.")


def inside(a: Range, b: Range) -> bool:
    return b[0] <= a[0] and a[1] <= b[1]


def overlaps(a: Range, b: Range) -> bool:
    return a[0] < b[1] and b[0] < a[1]


def distance(role: str, phrase: Range, predicate: Range) -> int:
    if overlaps(phrase, predicate):
        return 10_000
    if phrase[1] <= predicate[0]:
        return predicate[0] - phrase[1]
    return phrase[0] - predicate[1] + (0 if role in "PRQ" else 20)


def parse(text: str, written: str) -> Line:
    predicate, *cells = written.split("|")
    line = Line(places(text, predicate))
    for cell in cells:
        if cell == "not" or cell in MODALITIES[1:]:
            line.flags.append(cell)
        elif re.match("[APRTLQIC]=", cell):
            line.choices.append((cell[0], places(text, cell[2:])))
        elif cell.partition(">")[0] in LINK_TYPES:
            kind, _, target = cell.partition(">")
            line.links.append((kind, places(text, target)))
        else:
            raise AtomicEventsError(f"{cell!r} is no role, flag or link. Write it like A=公司, not, or cause>死亡.")
    if len(set(line.flags) - {"not"}) > 1:
        raise AtomicEventsError(f"{predicate} has two modalities. Keep one.")
    return line


def place_predicates(lines: list[Line]) -> None:
    """Keep the text's order, and stay near the arguments."""
    paths: list[tuple[float, list[Range]]] = [(0, [])]
    for line in lines:
        extended = []
        for at in line.places:
            cost = at[0] / 1000 + sum(min(distance(role, p, at) for p in options) for role, options in line.choices)
            if earlier := [(total, path) for total, path in paths if not path or path[-1][1] <= at[0]]:
                total, path = min(earlier)
                extended.append((total + cost, [*path, at]))
        if not (paths := extended):
            raise AtomicEventsError("Two predicates overlap, or are out of order. List them as the text has them.")
    for line, at in zip(lines, min(paths)[1], strict=True):
        line.predicate = at


def place_phrases(text: str, lines: list[Line]) -> None:
    """Take the nearest place that is not buried in another phrase."""
    sure = [options[0] for line in lines for _, options in line.choices if len(options) == 1]
    for line in lines:
        others = [p for p in sure if not inside(line.predicate, p)] + [other.predicate for other in lines]
        for role, options in line.choices:
            buried = {p: any(p != q and inside(p, q) for q in others) for p in options}
            phrase = min(options, key=lambda p: distance(role, p, line.predicate) + 200 * buried[p])
            if overlaps(phrase, line.predicate):
                raise AtomicEventsError(f"{text[slice(*phrase)]!r} holds its own predicate. Shorten one of them.")
            line.phrases.append((role, phrase))


def offsets(at: Range) -> dict[str, Any]:
    return {"start": at[0], "end": at[1]}


def event(line: Line) -> dict[str, Any]:
    phrases = sorted(set(line.phrases), key=lambda x: x[::-1])
    return {
        "predicate": offsets(line.predicate),
        "negated": "not" in line.flags,
        "modality": next((flag for flag in line.flags if flag != "not"), "asserted"),
        "arguments": [
            {"role": "P", "kind": "party", **offsets(at)} if role == "R" else {"role": role, **offsets(at)}
            for role, at in phrases
            if role not in CIRCUMSTANCES
        ],
        "circumstances": [
            {"type": CIRCUMSTANCES[role], **offsets(at)} for role, at in phrases if role in CIRCUMSTANCES
        ],
    }


def flat_spans(main: list[Line]) -> list[dict[str, Any]]:
    """The longer phrase wins. It shows the role that it has for the nearest predicate, a P's on its left first."""
    spans = {line.predicate: "Pred" for line in main}
    uses = [
        (at[0] - at[1], not (role in "PR" and line.predicate < at), distance("P", at, line.predicate), at, role)
        for line in main
        for role, at in line.phrases
        if role not in CIRCUMSTANCES
    ]
    for *_, at, role in sorted(uses):
        if not any(overlaps(at, taken) for taken in spans):
            spans[at] = role.replace("R", "P")
    return [{"role": role, **offsets(at)} for at, role in sorted(spans.items())]


def record_of(text: str, written: list[str]) -> Record:
    lines = [parse(text, line) for line in written]
    place_predicates(lines)
    place_phrases(text, lines)
    phrases = [at for line in lines for _, at in line.phrases]
    main = [line for line in lines if not any(overlaps(line.predicate, at) for at in phrases)]
    index = {line.predicate: i for i, line in enumerate(main)}
    links: list[dict[str, Any]] = []
    for line in lines:
        for kind, options in line.links:
            targets = [o.predicate for o in lines if o is not line and any(overlaps(o.predicate, at) for at in options)]
            if not targets:
                raise AtomicEventsError(f"A {kind} link points at no other event. Give its target a line.")
            target = min(
                targets, key=lambda at: (at not in options, at < line.predicate, abs(at[0] - line.predicate[0]))
            )
            if line.predicate in index and target in index:
                link = {"type": kind, "source": index[line.predicate], "target": index[target]}
                links += [link] * (link not in links)
    return {
        "text": text,
        "spans": flat_spans(main),
        "events": [event(line) for line in main],
        "embedded_events": [event(line) for line in lines if line.predicate not in index],
        "links": links,
    }


def blocks(lines: Iterable[str]) -> list[tuple[int, str, list[str]]]:
    """Each sentence's line number, text and event lines."""
    found: list[tuple[int, str, list[str]]] = []
    for number, line in enumerate(map(str.strip, lines), 1):
        if line.startswith("@"):
            found.append((number, line[1:].strip(), []))
        elif line and found:
            found[-1][2].append(line)
    return found


def read_notation(path: Path) -> Iterator[Record]:
    for number, text, written in blocks(path.read_text("utf-8-sig").split("\n")):
        try:
            yield record_of(text, written)
        except AtomicEventsError as error:
            raise AtomicEventsError(f"{path}:{number}: {error}") from None
