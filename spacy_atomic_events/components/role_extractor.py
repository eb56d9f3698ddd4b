"""The `event_role_extractor` component."""

import warnings
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property
from pathlib import Path

import numpy as np
from spacy.language import Language
from spacy.tokens import Doc
from spacy.training import Example

from .. import bundled
from ..errors import AtomicEventsError
from ..labels import Record
from ..slots.hmms import RoleHMMs
from ..slots.targets import Targets
from ..slots.tokens import Representation, Tokens
from ..stored.weights import State, read_weights
from ..text.reader import Reader
from .base import Component
from .examples import annotated_docs
from .extensions import SLOTS_KEY
from .pipelines import load_folder
from .reading import DocBatch
from .role_tokens import TokenReader
from .storage import write_slots

FACTORY = "event_role_extractor"
BUNDLED = "acquisition"
REPRESENTATION = (
    "word", "stem", "initial", "type+pos", "word[-1]", "word[1]", "stem+word[1]",
    "word+side", "word[-1]+side", "word[1]+side", "repeat+side", "distance", "role", "argument",
)  # fmt: skip

_Predictions = tuple[DocBatch, list[list[Record]]]


class RoleExtractor(Component):
    """Writes `doc.spans["event_roles"]`, and the event graph's slots. It finds acquisitions until trained."""

    kind = "role extractor"

    @cached_property
    def _model(self) -> tuple[TokenReader, RoleHMMs]:
        return self._build(read_weights(self.kind, bundled.FOLDER / f"{BUNDLED}.npz"))

    @property
    def labels(self) -> tuple[str, ...]:
        return tuple(self._model[1].roles)

    def predict(self, docs: Sequence[Doc]) -> _Predictions:
        token_reader, hmms = self._model
        batch = DocBatch(docs, token_reader.reader)
        found: list[list[Record]] = [[] for _ in docs]
        if tokens := token_reader.read(batch, hmms.representation, self.name):
            slots = sorted(hmms.decode(tokens))
            owners, bases = batch.texts.locate(np.array([slot[0] for slot in slots], int))
            for (start, end, role), owner, base in zip(slots, owners.tolist(), bases.tolist(), strict=True):
                found[owner].append({"role": role, "start": start - base, "end": end - base})
        return batch, found

    def set_annotations(self, docs: Sequence[Doc], predictions: _Predictions) -> None:
        batch, found = predictions
        batch.set_spans(SLOTS_KEY, found)
        for doc, slots in zip(docs, found, strict=True):
            write_slots(doc, [(slot["start"], slot["end"], slot["role"]) for slot in slots])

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
        if not (references := annotated_docs(get_examples, SLOTS_KEY, self.name)):
            return
        streams, token_reader = Representation(representation), TokenReader(bundled.text_model()[0], triggers)
        batch = DocBatch(references if nlp is None else self._annotate(nlp, references), token_reader.reader)
        if (tokens := token_reader.read(batch, streams, self.name)) is None:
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
        self._model = token_reader, RoleHMMs.fit(tokens, targets, streams)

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
        token_reader, hmms = self._model
        return {"reader": token_reader.reader.to_state(), "triggers": token_reader.triggers, "hmms": hmms.to_state()}

    def from_state(self, state: State) -> None:
        self._model = self._build(state)

    @staticmethod
    def _build(state: State) -> tuple[TokenReader, RoleHMMs]:
        return TokenReader(Reader(**state["reader"]), state["triggers"]), RoleHMMs.from_state(state["hmms"])


def add_slots(nlp: Language, slots: str | Path) -> None:
    """End the pipeline with the bundled extractor, or that of the pipeline in a folder, in place of any that it has."""
    state = None
    if slots != BUNDLED:
        source = load_folder(slots, repr(BUNDLED))
        if not (extractors := [pipe for _, pipe in source.components if isinstance(pipe, RoleExtractor)]):
            raise AtomicEventsError(
                f"The pipeline in {slots} has no {FACTORY}. Train one as docs/typed-roles.md describes."
            )
        state = extractors[-1].to_state()
    for name, pipe in nlp.components:
        if isinstance(pipe, RoleExtractor):
            nlp.remove_pipe(name)
    extractor = nlp.add_pipe(FACTORY)
    if state is not None:
        assert isinstance(extractor, RoleExtractor)
        extractor.from_state(state)
