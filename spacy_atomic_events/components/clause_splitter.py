"""The `event_clause_splitter` component."""

import warnings
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import cached_property

from spacy.language import Language
from spacy.tokens import Doc
from spacy.training import Example

from .. import bundled
from ..clauses.svm import ClauseSVM
from ..encoder.loading import encoder_from_state
from ..encoder.protocol import Encoder
from ..errors import AtomicEventsError
from ..events.writer import RecordWriter
from ..stored.weights import State
from ..text.reader import Reader
from .base import Component, Follower
from .examples import annotated_docs
from .extensions import CLAUSES_KEY
from .handover import read_docs
from .reading import DocBatch
from .shown import show_spans


class ClauseSplitter(Component, Follower):
    """Writes `doc.spans["event_clauses"]`. `weights` names the bundled ones that it has until trained or loaded."""

    kind = "clause splitter"

    def __init__(self, name: str, *, weights: str, quotation_rules: bool, scorer: Callable | None) -> None:
        super().__init__(name, scorer)
        self._weights, self._quotation_rules = bundled.known(weights), quotation_rules

    @cached_property
    def _parts(self) -> tuple[Reader, ClauseSVM, Encoder | None]:
        return self._build(bundled.event_state(self._weights))

    @property
    def parts(self) -> tuple[Reader, ClauseSVM, Encoder | None]:
        reader, svm, encoder = self._parts
        return reader, svm, self._leader.events.encoder if self._leader else encoder

    @property
    def encoder(self) -> Encoder | None:
        return self.parts[2]

    def _build(self, state: State) -> tuple[Reader, ClauseSVM, Encoder | None]:
        svm = replace(ClauseSVM(**state["clauses"]), quotation_rules=self._quotation_rules)
        return Reader(**state["reader"]), svm, state["encoder"] and encoder_from_state(state["encoder"])

    def predict(self, docs: Sequence[Doc]) -> list[list[dict[str, int]]]:
        reader, svm, encoder = self.parts
        batch = read_docs(docs, reader, self.dictionary, keep=True)
        batch.require_tags(self.name)
        writer = RecordWriter(batch.texts)
        for words in batch.parts():
            bounds = svm.split(words, batch.encode(encoder, words.passage, keep=True) if encoder else None)
            if entities := batch.entities(words, reader):
                bounds = entities.keep_whole(bounds)
            writer.add_clauses(words, bounds)
        return [record["clauses"] for record in writer.records()]

    def set_annotations(self, docs: Sequence[Doc], predictions: Sequence[list[dict[str, int]]]) -> None:
        for doc, clauses in zip(docs, predictions, strict=True):
            show_spans(doc, CLAUSES_KEY, clauses)

    def initialize(
        self,
        get_examples: Callable[[], Iterable[Example]],
        *,
        nlp: Language | None = None,
        order: int = 2,
        extra_features: bool = True,
        c: float = 0.01,
    ) -> None:
        """Train the SVM. `c` is C of the paper's equation 1; without `extra_features` it has the paper's alone."""
        if not (docs := annotated_docs(get_examples, CLAUSES_KEY, self.name, nlp)):
            return
        reader, svm, encoder = self.parts
        svm = ClauseSVM(order, extra_features, self._quotation_rules, svm.encoder_weight)
        batch = DocBatch(docs, reader)
        batch.require_tags(self.name)
        if not len(words := batch.words()):
            raise AtomicEventsError(f"The training examples of {self.name} have no words. Give it some sentences.")
        if skipped := svm.fit(words, words.bounds_at(batch.spans(CLAUSES_KEY)[:, 0]), c=c):
            message = (
                f"{self.name} skipped {skipped} clause boundaries that follow no punctuation: it cuts only at marks."
            )
            warnings.warn(message, stacklevel=2)
        self._parts = reader, svm, encoder

    def to_state(self) -> State:
        reader, svm, encoder = self.parts
        return {"reader": reader.to_state(), "clauses": svm.to_state(), "encoder": encoder and encoder.to_state()}

    def from_state(self, state: State) -> None:
        self._parts, self._leader = self._build(state), None
