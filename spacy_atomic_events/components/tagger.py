"""The `atomic_event_tagger` component."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from pathlib import Path

from spacy.language import Language
from spacy.tokens import Doc
from spacy.training import Example
from thinc.api import Model, Optimizer

from .. import bundled
from ..analysis import Stages, analyse
from ..encoder.lessons import Lesson, learn
from ..encoder.network import freeze, start_afresh
from ..encoder.runtime import TextEncoder
from ..errors import AtomicEventsError
from ..event_model import EventModel
from ..fitting import fit_roles, roles_of
from ..labels import ROLES, N, Record
from ..roles.correction import Correction
from ..roles.role_model import RoleModel
from ..stored.weights import State
from .base import Component, Follower
from .checks import require_words, warn_of_missing_roles
from .examples import annotated_docs, gold_record, require_role_spans
from .extensions import ROLES_KEY
from .handover import read_docs
from .reading import DocBatch
from .rehearsal import REHEARSAL, Rehearsal, thaw_for_tuning
from .shown import show_spans
from .storage import write_record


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
        if encoder_weight is not None and not 0 <= encoder_weight <= 1000:
            raise AtomicEventsError(
                f"An encoder_weight of {encoder_weight} makes no sense. Give a number from 0 to 1000."
            )
        self.vocab, self.model = nlp.vocab, model
        self._role_model, self._weights = role_model, weights
        self._encoder_weight, self._correction = encoder_weight, correction
        self._by_character = getattr(nlp.tokenizer, "segmenter", None) == "char"
        self._loaded: EventModel | None = None
        self._thawed = self._stale = False  # whether `model` has the encoder's weights, and has since changed them
        self._rehearsal: Rehearsal | None = None
        for role in ROLES:
            nlp.vocab.strings.add(role)

    @property
    def labels(self) -> tuple[str, ...]:
        return ROLES[:N]

    @property
    def events(self) -> EventModel:
        if self._loaded is None:
            self.from_state(bundled.event_state(self._weights))
        assert self._loaded is not None
        if self._stale and isinstance(self._loaded.encoder, TextEncoder):
            self._loaded.encoder, self._stale = freeze(self.model, self._loaded.encoder.lexicon), False
        return self._loaded

    def predict(self, docs: Sequence[Doc]) -> list[Record]:
        batch = read_docs(docs, self.events.reader, self.dictionary, keep=False)
        batch.require_tags(self.name)
        require_words(batch, self.name, by_character=self._by_character)
        return analyse(batch, Stages(self.events))

    def set_annotations(self, docs: Sequence[Doc], records: Sequence[Record]) -> None:
        for doc, record in zip(docs, records, strict=True):
            write_record(doc, record)
            show_spans(doc, ROLES_KEY)

    def initialize(
        self,
        get_examples: Callable[[], Iterable[Example]],
        *,
        nlp: Language | None = None,
        count: bool = True,
        encoder: str | None = None,
        rehearsal: float = REHEARSAL,
        share: bool = False,
    ) -> None:
        """Count the role model and find correction rules, unless `count` is false.

        `encoder` is where the text encoder starts from: the present weights (None), "random", or a file
        that the distillation wrote. `rehearsal` is how much general text goes with the examples, to keep what
        the encoder knows. With `share`, the parts of `nlp` that have the same encoder keep having it as it learns.
        With no annotated example, nothing changes.
        """
        if not (docs := annotated_docs(get_examples, ROLES_KEY, self.name, nlp)):
            return
        for doc in docs:
            require_role_spans(doc)
        if count and self._loaded is None:
            self._use(EventModel.from_state(bundled.event_state(self._weights), self._role_model, untrained=True))
        events = self.events
        if events.encoder and encoder not in (None, "random"):
            events.reader, events.encoder = bundled.read_text_model(Path(str(encoder)))
            self._thawed = False
        if isinstance(events.encoder, TextEncoder):
            self._rehearsal = Rehearsal(events, 0 if encoder == "random" else rehearsal)
            if encoder == "random":
                start_afresh(self.model, events.encoder.lexicon, events.encoder.heads)
                self._thawed = self._stale = True
            elif share and nlp is not None:
                for part in (nlp.tokenizer, *(pipe for _, pipe in nlp.components)):
                    if isinstance(part, Follower) and part.encoder is events.encoder:
                        part.follow(self)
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
        bounds = batch.clause_bounds(words, lambda: events.clauses.split(words))
        # The encoder has not been trained yet, so its errors cannot be known: rules are for the HMM alone.
        fit_roles(
            events, words, bounds, roles_of(words.starts, spans), correction=self._correction and not events.encoder
        )

    @property
    def is_trainable(self) -> bool:
        return self._weights == "default" and self._encoder_weight != 0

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
        events = self._loaded or self.events
        if not isinstance(encoder := events.encoder, TextEncoder):
            return losses
        if not self._thawed:
            thaw_for_tuning(self.model, encoder)
            self._thawed = True
        self._rehearsal = self._rehearsal or Rehearsal(events, REHEARSAL)
        lessons: list[Lesson] = []
        for doc in (example.reference for example in examples if ROLES_KEY in example.reference.spans):
            require_role_spans(doc)
            lessons += self._rehearsal.lessons(gold_record(doc), DocBatch([doc], events.reader).passage)
        if lessons:
            lessons += self._rehearsal.reminders(lessons)
            losses[self.name] += learn(self.model, lessons, drop)
            if sgd:
                self.finish_update(sgd)
        return losses

    def finish_update(self, sgd: Optimizer) -> None:
        if self._thawed:
            self.model.finish_update(sgd)
            self._stale = True

    def to_state(self) -> State:
        return self.events.to_state()

    def from_state(self, state: State) -> None:
        self._use(EventModel.from_state(state, self._role_model))

    def _use(self, events: EventModel) -> None:
        if self._encoder_weight is not None:
            encoder = events.encoder if self._encoder_weight else None
            events = replace(events, encoder=encoder, encoder_weight=self._encoder_weight)
        if not self._correction:
            events.correction = Correction.none()
        self._loaded, self._rehearsal, self._thawed, self._stale = events, None, False, False
