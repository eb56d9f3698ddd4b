"""The slots' stage: from words and the event graph to phrases such as the buyer."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from ..errors import AtomicEventsError
from ..labels import ROLE_IDS, Record
from ..stored.weights import State
from ..text.reader import Passage, Reader
from ..text.texts import Texts
from ..text.words import Words
from .hmms import RoleHMMs
from .tokens import GRAPH_FEATURES, Representation, Tokens, describe, find_triggers

RecordOf = Callable[[int], Record]  # a text's record, by its number in the batch


class TokenReader:
    """With `triggers`, only the sentences that have one of them are read."""

    def __init__(self, reader: Reader, triggers: Sequence[str]) -> None:
        self.reader, self.triggers = reader, list(triggers)
        self._codes = [reader.read(trigger).codes for trigger in triggers]
        if isinstance(triggers, str) or not all(map(len, self._codes)):
            raise AtomicEventsError(f'The triggers are {triggers!r}. Give a list of words, such as ["收购"].')

    def find_triggers(self, passage: Passage) -> np.ndarray | None:
        return find_triggers(passage, self._codes) if self._codes else None

    def read(self, texts: Texts, words: Words, record_of: RecordOf, representation: Representation) -> Tokens | None:
        """None if there is no such sentence."""
        passage = words.passage
        triggers = self.find_triggers(passage)
        units = passage.sentences[:-1] if triggers is None else triggers[:, 0]
        if not len(units):
            return None
        owners = np.unique(texts.locate(passage.starts[units])[0]).tolist()
        rows = _graph_rows(texts, owners if representation.features & GRAPH_FEATURES else (), record_of)
        tokens = describe(words, triggers, *rows)
        return tokens if len(tokens.starts) else None


def _graph_rows(texts: Texts, owners: Iterable[int], record_of: RecordOf) -> tuple[np.ndarray, np.ndarray]:
    """The phrases and arguments of some of the texts, as `describe` takes them."""
    phrases, arguments = [], []
    for i in owners:
        record, at = record_of(i), int(texts.offsets[i])
        phrases += [(at + span["start"], at + span["end"], ROLE_IDS[span["role"]]) for span in record["spans"]]
        outer = {(span["start"], span["end"]) for span in record["spans"]}
        arguments += [
            (at + part["start"], at + part["end"], ROLE_IDS[part["role"]], at + event["predicate"]["start"])
            for event in record["events"]
            for part in event["arguments"]
            if (part["start"], part["end"]) in outer
        ]
    return np.array(phrases, int).reshape(-1, 3), np.array(arguments, int).reshape(-1, 4)


@dataclass
class SlotModel:
    tokens: TokenReader
    hmms: RoleHMMs

    def reads(self, passage: Passage) -> bool:
        triggers = self.tokens.find_triggers(passage)
        return triggers is None or len(triggers) > 0

    def find(self, texts: Texts, parts: Iterable[Words], record_of: RecordOf) -> list[list[Record]]:
        """Each text's slots, in order."""
        found: list[list[Record]] = [[] for _ in texts.texts]
        for words in parts:
            if tokens := self.tokens.read(texts, words, record_of, self.hmms.representation):
                slots = sorted(self.hmms.decode(tokens))
                owners, bases = texts.locate(np.array([slot[0] for slot in slots], int))
                for (start, end, role), owner, base in zip(slots, owners.tolist(), bases.tolist(), strict=True):
                    text = texts.joined[start:end]
                    found[owner].append({"role": role, "start": start - base, "end": end - base, "text": text})
        return found

    def to_state(self) -> State:
        return {"reader": self.tokens.reader.to_state(), "triggers": self.tokens.triggers, "hmms": self.hmms.to_state()}

    @classmethod
    def from_state(cls, state: State) -> "SlotModel":
        return cls(TokenReader(Reader(**state["reader"]), state["triggers"]), RoleHMMs.from_state(state["hmms"]))
