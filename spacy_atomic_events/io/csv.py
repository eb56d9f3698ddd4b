"""CSV for spreadsheets: one row an event, with users' text kept from being run as a formula."""

import csv
import io
import re
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from .jsonl import to_json
from .printable import one_line

VERSION = 1
COLUMNS = (
    "document", "event", "agents", "predicate", "patients", "times", "locations", "negated", "modality",
    "confidence", "inferred", "links", "slots", "sentence", "start", "end", "meta", "version",
)  # fmt: skip

# Without the byte-order mark, Excel reads the file in the system's code page.
HEADER = "\ufeff" + ",".join(COLUMNS) + "\r\n"
FOOTER = ""

_SENTENCE_END = re.compile(r"[。！？!?\n]+[”’」』）]*")
_CONTEXT = 200  # characters on each side of the predicate, so that output stays linear in unpunctuated text
_CELL_LIMIT = 32_767  # Excel's, in UTF-16 units: a longer cell spills into the next row
_FORMULA = re.compile(r"[\s\u200b-\u200f\u2060\ufeff]*[=+\-@＝＋－＠]")


def render(record: dict[str, Any], number: int) -> str:
    text = record["text"]
    bounds = [0, *(match.end() for match in _SENTENCE_END.finditer(text)), len(text)]
    meta = _cell([to_json(record["meta"])] if record.get("meta") else [])
    links = defaultdict(list)
    for link in record["links"]:
        links[link["source"]].append(f"{link['type']}:{link['target'] + 1}")

    rows = io.StringIO()
    writer = csv.writer(rows)
    for i, event in enumerate(record["events"]):
        predicate, arguments = event["predicate"], event["arguments"]
        start, end = predicate["start"], predicate["end"]
        after = bisect_right(bounds, start)
        sentence = text[max(bounds[after - 1], start - _CONTEXT) : min(max(bounds[after], end), end + _CONTEXT)]
        agents, patients, times, places = (_cell(a["text"] for a in arguments if a["role"] == role) for role in "APTL")
        writer.writerow((
            number, i + 1, agents, _cell([predicate["text"]]), patients, times, places,
            "true" if event["negated"] else "false", event["modality"], event["confidence"],
            _cell(a["text"] for a in arguments if a.get("inferred")), _cell(links[i]),
            _cell(f"{a['slot']}:{a['text']}" for a in arguments if a.get("slot")),
            _cell([sentence]), start, end, meta, VERSION,
        ))  # fmt: skip
    return rows.getvalue()


def _cell(values: Iterable[str]) -> str:
    text = one_line(" | ".join(values))
    if _FORMULA.match(text):
        text = "'" + text
    if len(text) > _CELL_LIMIT // 2 and len(units := text.encode("utf-16-le")) > 2 * _CELL_LIMIT:
        text = units[: 2 * (_CELL_LIMIT - 1)].decode("utf-16-le", "ignore") + "…"
    return text
