"""The `atomic_event_tagger` component."""

from bisect import bisect_left
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
from spacy.language import Language
from spacy.tokens import Doc
from spacy.training import Example
from thinc.api import Model, Optimizer

from .. import bundled
from ..encoder.lessons import Labels, Lesson, learn, lessons_of
from ..encoder.network import freeze, start_afresh, thaw
from ..errors import AtomicEventsError
from ..event_model import EventModel
from ..events.writer import RecordWriter
from ..fitting import fit_roles, roles_of
from ..labels import ROLES, N, Record
from ..roles.correction import Correction
from ..roles.role_model import RoleModel
from ..stored.weights import State
from ..text.words import Words
from . import memo
from .base import Component
from .checks import require_words, warn_of_missing_roles
from .examples import annotated_docs, gold_record, require_role_spans
from .extensions import CLAUSES_KEY, ROLES_KEY
from .reading import DocBatch, clause_bounds
from .storage import set_role, write_record, write_roles


class AtomicEventTagger(Component):
    """Writes `token._.atomic_role`, `doc.spans["atomic_roles"]` and `doc._.event_graph`.

    `weights` names the bundled ones that it has until trained or loaded. `encoder_weight` is ν: None takes
    the weights' own, and 0 switches the text encoder off. `model` holds the encoder while it trains.
    """

    kind = "atomic event tagger"

    def __init__(
        self,
        nlp: Language,
        name: str,
        *,
        model: Model,
        role_model: RoleModel,
        weights: str,
        encoder_weight: float | None,
        correction: bool,
        scorer: Callable | None,
    ) -> None:
        super().__init__(name, scorer)
        if bundled.known(weights) == "paper" and encoder_weight:
            raise AtomicEventsError("The 'paper' weights have no text encoder. Use weights = 'default' to weigh one.")
        self.vocab, self.model = nlp.vocab, model
        self._role_model, self._weights = role_model, weights
        self._encoder_weight, self._correction = encoder_weight, correction
        self._by_character = getattr(nlp.tokenizer, "segmenter", None) == "char"
        self._loaded: EventModel | None = None
        self._thawed = self._stale = False  # whether `model` has the encoder's weights, and has since changed them
        for role in ROLES:
            nlp.vocab.strings.add(role)

    @property
    def labels(self) -> tuple[str, ...]:
        return ROLES[:N]

    @property
    def _events(self) -> EventModel:
        if self._loaded is None:
            self.from_state(bundled.event_state(self._weights))
        assert self._loaded is not None
        if self._stale and self._loaded.encoder:
            self._loaded.encoder, self._stale = freeze(self.model, self._loaded.encoder.lexicon), False
        return self._loaded

    def predict(self, docs: Sequence[Doc]) -> tuple[DocBatch, list[Record]]:
        events = self._events
        batch = memo.read_docs(docs, events.reader, keep=False)
        batch.require_tags(self.name)
        require_words(batch, self.name, by_character=self._by_character)
        given = batch.spans(CLAUSES_KEY)[:, 0]
        writer = RecordWriter(batch.texts, events)
        for words in batch.parts():
            encoding, entities = memo.encoding(events.encoder, words.passage, keep=False), batch.entities(words)
            bounds = self._clauses(batch, words, given, lambda: events.split(words, encoding))  # noqa: B023
            writer.add(events.graph(words, entities.keep_whole(bounds) if entities else bounds, encoding, entities))
        return batch, writer.finish()

    @staticmethod
    def _clauses(batch: DocBatch, words: Words, given: np.ndarray, split: Callable[[], np.ndarray]) -> np.ndarray:
        """A Doc's own clauses if it has them, else those that `split` finds."""
        missing = [CLAUSES_KEY not in doc.spans for doc in batch.docs]
        if any(missing):
            own = words.starts[split()[:-1]]
            given = np.union1d(given, own[np.array(missing)[batch.texts.locate(own)[0]]])
        return clause_bounds(words, given)

    def set_annotations(self, docs: Sequence[Doc], predictions: tuple[DocBatch, list[Record]]) -> None:
        batch, records = predictions
        batch.set_spans(ROLES_KEY, [record["spans"] for record in records])
        for doc, record, (starts, lengths) in zip(docs, records, batch.tokens, strict=True):
            write_record(doc, record)
            roles = ["N"] * len(starts)
            for span in record["spans"]:
                low, high = bisect_left(starts, span["start"]), bisect_left(starts, span["end"])
                roles[low:high] = [span["role"]] * (high - low)
            write_roles(doc, record["text"], starts, roles, lengths)
        for token in batch.blank.nonzero()[0].tolist():  # white space has no role, even within a phrase
            i = int(batch.token_bounds.searchsorted(token, "right")) - 1
            set_role(docs[i][token - int(batch.token_bounds[i])], "N")

    def initialize(
        self,
        get_examples: Callable[[], Iterable[Example]],
        *,
        nlp: Language | None = None,
        count: bool = True,
        encoder: str | None = None,
    ) -> None:
        """Count the role model and find correction rules, unless `count` is false.

        `encoder` is where the text encoder starts from: the present weights (None), "random", or a file
        that the distillation wrote. With no annotated example, nothing changes.
        """
        if not (docs := annotated_docs(get_examples, ROLES_KEY, self.name)):
            return
        for doc in docs:
            require_role_spans(doc)
        if count and self._loaded is None:
            self._use(EventModel.from_state(bundled.event_state(self._weights), self._role_model, untrained=True))
        events = self._events
        if events.encoder and encoder == "random":
            start_afresh(self.model, events.encoder.lexicon)
            self._thawed = self._stale = True
        elif events.encoder and encoder is not None:
            events.reader, events.encoder = bundled.read_text_model(Path(encoder))
            self._thawed = False
        if count:
            self._count(docs, events)

    def _count(self, docs: Sequence[Doc], events: EventModel) -> None:
        batch = DocBatch(docs, events.reader)
        batch.require_tags(self.name)
        if not len(spans := batch.spans(ROLES_KEY)):
            raise AtomicEventsError(
                f'doc.spans["{ROLES_KEY}"] is empty in every training example. Annotate some roles.'
            )
        warn_of_missing_roles(spans[:, 2], self.name)
        words = batch.words()
        bounds = self._clauses(batch, words, batch.spans(CLAUSES_KEY)[:, 0], lambda: events.split(words, None))
        # The encoder has not been trained yet, so its errors cannot be known: rules are for the HMM alone.
        fit_roles(
            events, words, bounds, roles_of(words.starts, spans), correction=self._correction and not events.encoder
        )

    @property
    def is_trainable(self) -> bool:
        return self._weights != "paper" and self._encoder_weight != 0

    def update(
        self,
        examples: Iterable[Example],
        *,
        drop: float = 0.0,
        sgd: Optimizer | None = None,
        losses: dict[str, float] | None = None,
    ) -> dict[str, float]:
        """Train the text encoder. The HMM is counted in `initialize`, and does not change here."""
        losses = {} if losses is None else losses
        losses.setdefault(self.name, 0.0)
        events = self._loaded or self._events
        if events.encoder is None:
            return losses
        if not self._thawed:
            thaw(self.model, events.encoder)
            self._thawed = True
        lessons: list[Lesson] = []
        for doc in (example.reference for example in examples if ROLES_KEY in example.reference.spans):
            require_role_spans(doc)
            passage = DocBatch([doc], events.reader).passage
            lessons += lessons_of(passage, Labels.from_record(gold_record(doc)), events.encoder.lexicon)
        if lessons:
            self.model.attrs["dropout_rate"] = drop
            losses[self.name] += learn(self.model, lessons)
            if sgd:
                self.finish_update(sgd)
        return losses

    def finish_update(self, sgd: Optimizer) -> None:
        if self._thawed:
            self.model.finish_update(sgd)
            self._stale = True

    def to_state(self) -> State:
        return self._events.to_state()

    def from_state(self, state: State) -> None:
        self._use(EventModel.from_state(state, self._role_model))

    def _use(self, events: EventModel) -> None:
        if self._encoder_weight is not None:
            encoder = events.encoder if self._encoder_weight else None
            events = replace(events, encoder=encoder, encoder_weight=self._encoder_weight)
        if not self._correction:
            events.correction = Correction.none()
        self._loaded, self._thawed, self._stale = events, False, False
