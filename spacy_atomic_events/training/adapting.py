"""Adapt a pipeline to a user's labels, through spaCy's `initialize` and `update`."""

import math
import random
from collections.abc import Callable, Iterable, Sequence
from typing import Any

from spacy.language import Language
from spacy.training import Example
from spacy.training.batchers import minibatch_by_words
from spacy.util import fix_random_seed
from thinc.api import Adam

from ..components.examples import add_gold, doc_from_words
from ..components.pipelines import EXTRACTOR, TAGGER
from ..components.role_examples import example_of
from ..encoder.runtime import TextEncoder
from ..errors import AtomicEventsError
from ..labels import Record
from .corpus import add_words_and_tags

EPOCHS = 12
FEWEST_STEPS = 60  # a handful of sentences is one batch, so they get more epochs
BATCH_WORDS = 250
RATE = 1e-3
WARM_UP = 0.1
DROPOUT = 0.05  # more disturbs what is rehearsed

_Batches = Sequence[list[Example]]


def hold_out(records: Sequence[Record], share: float) -> tuple[list[Record], list[Record]]:
    """Those to train on, and the rest: the same at every run, and with a repeated text on one side."""
    texts = sorted({record["text"] for record in records})
    held = set(random.Random(0).sample(texts, int(share * len(texts) + 1e-9)))
    return [own for own in records if own["text"] not in held], [own for own in records if own["text"] in held]


def learn_events(
    nlp: Language,
    records: Sequence[Record],
    *,
    epochs: int | None = None,
    watch: Callable[[_Batches], Iterable[list[Example]]] = iter,
) -> None:
    """Fine-tune the tagger's text encoder, which the tokenizer and the splitter then share. `watch` shows progress."""
    name = _name_of(nlp, TAGGER)
    tagger: Any = nlp.get_pipe(name or TAGGER)
    if not isinstance(tagger.events.encoder, TextEncoder):
        raise AtomicEventsError(
            "This model has no small text encoder to fine-tune. Start from 'default', or from a folder made from it."
        )
    fix_random_seed(0)
    add_words_and_tags(records := [dict(record) for record in records])
    examples = [
        Example(doc_from_words(nlp.vocab, own), add_gold(doc_from_words(nlp.vocab, own), own)) for own in records
    ]
    tagger.initialize(lambda: examples, nlp=nlp, count=False, share=True)
    batches, optimizer = _batches(examples, epochs), Adam(RATE, beta2=0.98, L2=0.0, use_averages=False)
    others = [other for other in nlp.pipe_names if other != name]
    for step, batch in enumerate(watch(batches)):
        done = (step + 0.5) / len(batches)
        optimizer.learn_rate = RATE * min(done / WARM_UP, (1 - done) / (1 - WARM_UP))
        nlp.update(batch, drop=DROPOUT, sgd=optimizer, exclude=others)


def learn_slots(nlp: Language, records: Sequence[Record], triggers: Sequence[str] = ()) -> None:
    """Fit the pipeline's role extractor, or a new one at its end."""
    name = _name_of(nlp, EXTRACTOR)
    extractor: Any = nlp.get_pipe(name) if name else nlp.add_pipe(EXTRACTOR)
    examples = [example_of(nlp, record) for record in records]
    extractor.initialize(lambda: examples, nlp=nlp, triggers=triggers)


def _name_of(nlp: Language, factory: str) -> str | None:
    return next((name for name in nlp.pipe_names if nlp.get_pipe_meta(name).factory == factory), None)


def _batches(examples: Sequence[Example], epochs: int | None) -> _Batches:
    rng = random.Random(0)

    def epoch() -> list[list[Example]]:
        return list(minibatch_by_words(rng.sample(examples, len(examples)), BATCH_WORDS))

    first = epoch()
    epochs = epochs or max(EPOCHS, math.ceil(FEWEST_STEPS / len(first)))
    return first + [batch for _ in range(epochs - 1) for batch in epoch()]
