"""Where a model and the labels differ, in words."""

from typing import Any

from ..components.comparing import outcomes
from ..labels import Record

# The other measures count the same mistakes again.
_LISTED = ("event", "argument", "party", "circumstance", "negation", "modality", "link", "slot")


def mistakes(gold: Record, record: Record) -> list[str]:
    """Such as "missed argument: 收购 A=远方科技". Phrases are listed where the labels have no events."""
    listed = _LISTED if "events" in gold else (*_LISTED, "phrase")
    return [
        f"{outcome} {measure}: {_describe(gold['text'], measure, item)}"
        for measure, outcome, item in outcomes(gold, record)
        if outcome != "right" and measure in listed
    ]


def _describe(text: str, measure: str, item: Any) -> str:
    if isinstance(item, dict):
        words = text[item["start"] : item["end"]]
        return f"{item['role']}={words}" if measure in ("phrase", "slot") else words
    predicate, label, other = (part if isinstance(part, str) else text[part["start"] : part["end"]] for part in item)
    return f"{predicate} {label}" + {"modality": "", "link": f">{other}"}.get(measure, f"={other}")
