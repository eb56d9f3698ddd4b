"""A batch of `Doc`s as the tokens that the typed roles' HMMs observe."""

from collections.abc import Iterable, Sequence

import numpy as np

from ..errors import AtomicEventsError
from ..labels import ROLE_IDS
from ..slots.tokens import GRAPH_FEATURES, Representation, Tokens, describe, find_triggers
from ..text.reader import Reader
from .extensions import ROLES_KEY
from .reading import DocBatch
from .storage import read_record


class TokenReader:
    """With `triggers`, only the sentences that have one of them are read."""

    def __init__(self, reader: Reader, triggers: Sequence[str]) -> None:
        self.reader, self.triggers = reader, list(triggers)
        self._codes = [reader.read(trigger).codes for trigger in triggers]
        if isinstance(triggers, str) or not all(map(len, self._codes)):
            raise AtomicEventsError(f'The triggers are {triggers!r}. Give a list of words, such as ["收购"].')

    def read(self, batch: DocBatch, representation: Representation, component: str) -> Tokens | None:
        """None if there is no such sentence."""
        needs_graph = bool(representation.features & GRAPH_FEATURES)
        if needs_graph and any(ROLES_KEY not in doc.spans for doc in batch.docs):
            raise AtomicEventsError(
                f"{component} reads atomic roles, and this Doc has none. Add it after atomic_event_tagger, as in "
                "spacy_atomic_events.load(), or train it with a representation that has no role and no argument."
            )
        if "pos" in representation.features:
            batch.require_tags(component)
        passage = batch.passage
        triggers = find_triggers(passage, self._codes) if self._codes else None
        units = passage.sentences[:-1] if triggers is None else triggers[:, 0]
        if not len(units):
            return None
        owners = np.unique(batch.texts.locate(passage.starts[units])[0]).tolist()
        tokens = describe(batch.words(), triggers, *_graph_rows(batch, owners if needs_graph else ()))
        return tokens if len(tokens.starts) else None


def _graph_rows(batch: DocBatch, owners: Iterable[int]) -> tuple[np.ndarray, np.ndarray]:
    """The phrases and arguments of some of the Docs, as `describe` takes them."""
    phrases, arguments = [], []
    for i in owners:
        record, at = read_record(batch.docs[i]), int(batch.texts.offsets[i])
        phrases += [(at + span["start"], at + span["end"], ROLE_IDS[span["role"]]) for span in record["spans"]]
        arguments += [
            (at + part["start"], at + part["end"], ROLE_IDS[part["role"]], at + event["predicate"]["start"])
            for event in record["events"]
            for part in event["arguments"]
        ]
    return np.array(phrases, int).reshape(-1, 3), np.array(arguments, int).reshape(-1, 4)
