"""Examples of typed roles, from JSONL or .spacy files, and their scores."""

import json
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import pairwise
from pathlib import Path
from typing import Any

from spacy.language import Language
from spacy.scorer import PRFScore
from spacy.tokens import Doc
from spacy.training import Corpus, Example

from ..errors import AtomicEventsError
from ..labels import Record
from ..text.reader import require_unicode
from .enrich import span_of
from .extensions import SLOTS_KEY

_FORM = '{"text": "甲收购乙", "slots": [{"role": "buyer", "start": 0, "end": 1}]}'


def read_examples(path: Path | None, nlp: Language) -> Iterator[Example]:
    """A .spacy file or a folder of them goes to spaCy's own reader. Any other file is JSONL."""
    if path is None or not path.exists():
        raise AtomicEventsError(f"There are no examples at {path}. Set --paths.train and --paths.dev to your files.")
    if path.is_dir() or path.suffix == ".spacy":
        yield from Corpus(path)(nlp)
        return
    with path.open("rb") as lines:
        for number, line in enumerate(lines, 1):
            try:
                if line.strip():
                    yield example_of(nlp, json.loads(line.decode("utf-8-sig")))
            except AtomicEventsError as error:
                raise AtomicEventsError(f"{path}:{number}: {error}") from None
            except ValueError:
                raise AtomicEventsError(f"{path}:{number} is not JSON in UTF-8. Write each line as {_FORM}.") from None


def example_of(nlp: Language, record: Record) -> Example:
    """The reference's tokens are the pipeline's, cut again wherever a slot begins or ends, so no slot is lost."""
    check_slots(record)
    text, slots = record["text"], record["slots"]
    predicted = nlp.make_doc(text)
    cuts = {0, len(text), *(slot[side] for slot in slots for side in ("start", "end"))}
    cuts.update(at for token in predicted for at in (token.idx, token.idx + len(token)))
    words = [text[low:high] for low, high in pairwise(sorted(cuts))]
    reference = Doc(nlp.vocab, words, [False] * len(words))
    reference.spans[SLOTS_KEY] = [span_of(reference, slot, slot["role"]) for slot in slots]
    return Example(predicted, reference)


def check_slots(record: Any) -> None:
    if not (isinstance(record, dict) and isinstance(record.get("text"), str) and isinstance(record.get("slots"), list)):
        raise AtomicEventsError(f'A record needs "text" and "slots", which may be []. Write it as {_FORM}.')
    require_unicode(text := record["text"])
    for slot in record["slots"]:
        role, start, end = (slot.get(key) if isinstance(slot, dict) else None for key in ("role", "start", "end"))
        if not (role and isinstance(role, str) and type(start) is int and type(end) is int):
            raise AtomicEventsError(f"The slot {slot} needs a role, a start and an end. Write it as in {_FORM}.")
        if not 0 <= start < end <= len(text) or slot.get("text", text[start:end]) != text[start:end]:
            raise AtomicEventsError(
                f"The slot {slot} does not fit its text of {len(text)} characters, which has {text[start:end]!r} "
                "there. Count characters from 0, and end after the last one."
            )


def score_slots(examples: Iterable[Example], **_: Any) -> dict[str, Any]:
    """Exact spans by character offsets. spaCy's scorer would overlook a span that cuts a reference token."""
    by_role: dict[str, PRFScore] = defaultdict(PRFScore)
    for example in examples:
        if SLOTS_KEY in example.reference.spans:
            found, gold = (
                {(span.label_, span.start_char, span.end_char) for span in doc.spans.get(SLOTS_KEY, ())}
                for doc in (example.predicted, example.reference)
            )
            for role in {slot[0] for slot in found | gold}:
                by_role[role].score_set(*({slot for slot in slots if slot[0] == role} for slots in (found, gold)))
    scores = {
        **sum(by_role.values(), PRFScore()).to_dict(),
        "per_type": {r: by_role[r].to_dict() for r in sorted(by_role)},
    }
    return {f"spans_{SLOTS_KEY}_{name}": value if by_role else None for name, value in scores.items()}
