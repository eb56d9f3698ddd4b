"""What a collection says most, counted in one pass and in bounded memory."""

import warnings
from bisect import bisect_right
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from ..answers.sentences import sentence_ranges
from ..errors import AtomicEventsError
from ..labels import Record
from ..text.plain import plain_text
from .groups import MONTH, group_of, log_odds
from .sayings import sayings

Row = dict[str, Any]

MOST_ROWS = 200_000
_CONTEXT = 40  # characters of a long sentence on each side of the predicate
_PATIENCE = 10_000  # records without the field, before it is taken to be misspelt


@dataclass(slots=True)
class _Tally:
    documents: int = 0
    confidence: float = -1.0  # of the event in `sentence`
    sentence: str = ""
    document: int = 0


class Summary:
    """`by` is a field of the records' `meta`, or "month". `date_field` names the field that the month is read from.

    Past `most_rows`, the rarest half of the rows is dropped. `dropped` counts them, and a saying that comes back later
    has lost at most `undercount` documents.
    """

    def __init__(self, by: str | None = None, *, date_field: str | None = None, most_rows: int = MOST_ROWS) -> None:
        if by is not None and not (isinstance(by, str) and by):
            raise AtomicEventsError(f"`by` is {by!r}. Give the name of one field of the records' meta, or 'month'.")
        self.by = by
        self.documents = self.dropped = self.undercount = 0
        self._date_field, self._most_rows = date_field, most_rows
        self._tallies: dict[tuple[str, str], _Tally] = {}
        self._group_documents: Counter[str] = Counter()
        self._group_sizes: Counter[str] = Counter()
        self._has_groups = False
        self._fields: list[str] = []

    def add(self, record: Record) -> None:
        group = self._group(record, self.by) if self.by else ""
        events, tallies, seen = record["events"], self._tallies, set()
        sentences = None
        for index, saying in sayings(record):
            tally = tallies.get((group, saying))
            if tally is None:
                tally = tallies[group, saying] = _Tally()
            if saying not in seen:
                seen.add(saying)
                tally.documents += 1
            event = events[index]
            if (confidence := event.get("confidence", 0.0)) > tally.confidence:
                tally.confidence, tally.document = confidence, self.documents
                sentences = sentences or sentence_ranges(record)
                tally.sentence = _sentence(record["text"], sentences, event["predicate"])
        self.documents += 1
        self._group_documents[group] += 1
        self._group_sizes[group] += len(seen)
        if len(tallies) > self._most_rows:
            self._drop_rarest()

    def rows(self) -> list[Row]:
        """The commonest first. With `by`, group after group, and in each what sets it apart first."""
        if not self.by:
            rows = [self._row(group, saying, tally) for (group, saying), tally in self._tallies.items()]
            return sorted(rows, key=lambda row: (-row["documents"], row["saying"]))
        if self.documents and not self._has_groups:
            raise self._no_groups()
        overall: Counter[str] = Counter()
        for (_, saying), tally in self._tallies.items():
            overall[saying] += tally.documents
        size, rows = self._group_sizes.total(), []
        for (group, saying), tally in self._tallies.items():
            score = log_odds(tally.documents, self._group_sizes[group], overall[saying], size)
            rows.append({"group": group, **self._row(group, saying, tally), "score": round(score, 3) + 0.0})
        return sorted(rows, key=lambda r: (not r["group"], r["group"], -r["score"], -r["documents"], r["saying"]))

    def _row(self, group: str, saying: str, tally: _Tally) -> Row:
        return {
            "saying": saying,
            "documents": tally.documents,
            "share": float(f"{tally.documents / self._group_documents[group]:.4g}"),
            "sentence": plain_text(tally.sentence),
            "document": tally.document,
        }

    def _group(self, record: Record, by: str) -> str:
        group = group_of(record, by, self._date_field)
        if group is not None:
            self._has_groups = True
        elif not self._has_groups:
            self._fields = self._fields or list(map(str, record.get("meta") or ()))
            if self.documents >= _PATIENCE and by != MONTH:
                raise self._no_groups()
        return group or ""

    def _no_groups(self) -> AtomicEventsError:
        if self.by == MONTH:
            return AtomicEventsError(
                "No document has a date to take its month from. Name the column of dates with --date-field, or put "
                'a "date" in each record\'s meta.'
            )
        fields = f"one of {', '.join(self._fields[:20])}, or by " if self._fields else "a column of the input, or by "
        return AtomicEventsError(f"No document has a field {self.by!r} to group by. Group by {fields}month.")

    def _drop_rarest(self) -> None:
        """Among equally rare rows the oldest go, since the newest have had the least time to recur."""
        rarest = sorted(self._tallies, key=lambda name: self._tallies[name].documents)
        del rarest[len(rarest) - self._most_rows // 2 :]
        self.undercount += self._tallies[rarest[-1]].documents
        self.dropped += len(rarest)
        for name in rarest:
            del self._tallies[name]


def _sentence(text: str, sentences: list[tuple[int, int]], predicate: Record) -> str:
    at = predicate["start"]
    start, end = sentences[max(0, bisect_right(sentences, (at, len(text))) - 1)]
    first, last = max(start, at - _CONTEXT), min(end, predicate["end"] + _CONTEXT)
    return "…" * (first > start) + text[first:last] + "…" * (last < end)


def summarize(records: Iterable[Record], by: str | None = None) -> list[Row]:
    """docs/counting.md lists a row's fields. Warns if rare rows were dropped."""
    summary = Summary(by)
    for record in [records] if isinstance(records, dict) else records:
        if not isinstance(record, dict) or "events" not in record or "text" not in record:
            raise AtomicEventsError(
                f"A summary is made of records, and item {summary.documents} is a {type(record).__name__} that is not "
                "one. Give it what extract(texts) returns."
            )
        summary.add(record)
    if summary.dropped:
        warnings.warn(
            f"{summary.dropped:,} rare rows were dropped to bound memory, so a count may be up to "
            f"{summary.undercount:,} too low.",
            stacklevel=2,
        )
    return summary.rows()
