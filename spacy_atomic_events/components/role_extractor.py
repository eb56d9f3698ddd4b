"""The `event_role_extractor` component."""

import warnings
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property

from spacy.language import Language
from spacy.tokens import Doc
from spacy.training import Example

from .. import bundled
from ..errors import AtomicEventsError
from ..labels import Record
from ..slots.graph import GRAPH_FEATURES
from ..slots.model import SlotModel, TokenReader
from ..slots.targets import Targets
from ..slots.tokens import Representation, Tokens
from ..stored.weights import State
from .base import Component
from .examples import annotated_docs
from .extensions import ROLES_KEY, SLOTS_KEY
from .reading import DocBatch
from .shown import show_spans
from .storage import read_record, write_slots

REPRESENTATION = (
    "word", "stem", "initial", "type+pos", "word[-1]", "word[1]", "stem+word[1]",
    "word+side", "word[-1]+side", "word[1]+side", "repeat+side", "distance", "marker+side",
    "role", "argument", "part", "name", "rank",
)  # fmt: skip

_Predictions = list[list[Record]]


class RoleExtractor(Component):
    """Writes `doc.spans["event_roles"]`, and the event graph's slots. It finds acquisitions until trained."""

    kind = "role extractor"

    @cached_property
    def slot_model(self) -> SlotModel:
        return bundled.slot_model()

    @property
    def labels(self) -> tuple[str, ...]:
        return tuple(self.slot_model.hmms.roles)

    def predict(self, docs: Sequence[Doc]) -> _Predictions:
        model = self.slot_model
        batch = self._read(docs, model.tokens, model.hmms.representation)
        parts = [batch.words()] if model.reads(batch.passage) and len(batch.passage.codes) else []
        return model.find(batch.texts, parts, lambda i: read_record(docs[i]))

    def _read(self, docs: Sequence[Doc], tokens: TokenReader, representation: Representation) -> DocBatch:
        if representation.reads_graph and any(ROLES_KEY not in doc.spans for doc in docs):
            raise AtomicEventsError(
                f"{self.name} reads atomic roles, and this Doc has none. Add it after atomic_event_tagger, as in "
                "spacy_atomic_events.load(), or train it with a representation that has none of "
                f"{', '.join(GRAPH_FEATURES)}."
            )
        batch = DocBatch(docs, tokens.reader, self.dictionary)
        if "pos" in representation.features:
            batch.require_tags(self.name)
        return batch

    def set_annotations(self, docs: Sequence[Doc], predictions: _Predictions) -> None:
        for doc, slots in zip(docs, predictions, strict=True):
            write_slots(doc, [(slot["start"], slot["end"], slot["role"]) for slot in slots])
            show_spans(doc, SLOTS_KEY)

    def initialize(
        self,
        get_examples: Callable[[], Iterable[Example]],
        *,
        nlp: Language | None = None,
        labels: Sequence[str] | None = None,
        triggers: Sequence[str] = (),
        representation: Sequence[str] = REPRESENTATION,
    ) -> None:
        """Count an HMM for each of `labels`, or for each role in the data.

        It learns from the words, tags and atomic roles that it will meet in use: those that the components before
        it in `nlp` give each text. Without `nlp`, the reference Docs must have them.
        """
        if not (references := annotated_docs(get_examples, SLOTS_KEY, self.name, nlp)):
            return
        streams, token_reader = Representation(representation), TokenReader(bundled.text_model()[0], triggers)
        batch = self._read(references if nlp is None else self._annotate(nlp, references), token_reader, streams)
        tokens = token_reader.read(batch.texts, batch.words(), lambda i: read_record(batch.docs[i]), streams)
        if tokens is None:
            raise AtomicEventsError(
                f"No training sentence of {self.name} has one of the triggers {list(triggers)}. Correct or remove them."
                if triggers
                else f"The training examples of {self.name} have no words. Give it some sentences."
            )
        spans = defaultdict(list)
        for doc, offset in zip(references, batch.texts.offsets.tolist(), strict=False):
            for span in doc.spans[SLOTS_KEY]:
                if not span.label_:
                    raise AtomicEventsError(f"The span {span.text!r} has no label. Give it the name of its role.")
                spans[span.label_].append((span.start_char + offset, span.end_char + offset))
        targets = self._targets(tokens, spans, sorted(spans) if labels is None else labels)
        self.slot_model = SlotModel.fit(token_reader, tokens, targets, streams)

    def _annotate(self, nlp: Language, references: Sequence[Doc]) -> list[Doc]:
        """`spacy train` disables frozen components while it initializes, so disabled ones run too."""
        docs: Iterable[Doc] = (nlp.make_doc(doc.text) for doc in references)
        for _, component in nlp.components:
            if component is self:
                break
            docs = component.pipe(docs) if hasattr(component, "pipe") else map(component, docs)
        return list(docs)

    def _targets(
        self, tokens: Tokens, spans: Mapping[str, list[tuple[int, int]]], labels: Sequence[str]
    ) -> dict[str, Targets]:
        """The roles that can be learnt. Warns of the other roles, and of the spans that are of no use."""
        if isinstance(labels, str):
            raise AtomicEventsError(f"The labels are the string {labels!r}. Give a list of role names.")
        targets = {role: Targets.of(tokens, spans.get(role, [])) for role in labels}
        skipped = sum((own.skipped for own in targets.values()), Counter[str]())
        skipped += Counter({"of a role that labels leaves out": sum(len(spans[r]) for r in spans if r not in targets)})
        reasons = ", ".join(f"{n:,} {reason}" for reason, n in skipped.most_common())
        report = f"skipped {skipped.total():,} of {sum(map(len, spans.values())):,} spans: {reasons}."
        learnable = {role: own for role, own in targets.items() if own.any(tokens)}
        if not learnable:
            raise AtomicEventsError(
                f"{self.name} has no span to learn from. It {report} Correct the spans, or annotate more."
                if skipped
                else f'doc.spans["{SLOTS_KEY}"] is empty in every training example. Annotate some roles.'
            )
        if skipped:
            warnings.warn(f"{self.name} {report}", stacklevel=3)
        if missing := [role for role in targets if role not in learnable]:
            warnings.warn(f"{self.name} has no example of {', '.join(missing)}, and will find none.", stacklevel=3)
        return learnable

    def to_state(self) -> State:
        return self.slot_model.to_state()

    def from_state(self, state: State) -> None:
        self.slot_model = SlotModel.from_state(state)
