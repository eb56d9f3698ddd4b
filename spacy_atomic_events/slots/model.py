"""The slots' stage: from words and the event graph to phrases such as the buyer."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ..errors import AtomicEventsError
from ..labels import Record
from ..stored.weights import State
from ..text.reader import Passage, Reader
from ..text.texts import Texts
from ..text.words import Words
from .candidates import candidates_of
from .graph import GraphRows
from .hmms import RoleHMMs
from .prices import later_prices, one_price_each
from .ranking import Ranker
from .targets import Targets
from .tokens import Found, Representation, Tokens, describe, find_triggers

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
        graph = GraphRows.of((int(texts.offsets[i]), record_of(i)) for i in owners if representation.reads_graph)
        tokens = describe(words, triggers, graph)
        return tokens if len(tokens.starts) else None


@dataclass
class SlotModel:
    """Without a `ranker`, the HMMs' best paths decide. `price` names the slot that prices.py's rules fill."""

    tokens: TokenReader
    hmms: RoleHMMs
    ranker: Ranker | None = None
    price: str | None = None

    @classmethod
    def fit(
        cls, reader: TokenReader, tokens: Tokens, targets: Mapping[str, Targets], representation: Representation
    ) -> "SlotModel":
        """The ranker reads tags and the graph, so it needs a representation that makes sure of both."""
        hmms, scores = RoleHMMs.fit(tokens, targets, representation)
        if not (representation.reads_graph and "pos" in representation.features):
            return cls(reader, hmms)
        candidates = candidates_of(scores, hmms.transitions, tokens.sentences)
        return cls(reader, hmms, Ranker.fit(tokens, candidates, list(targets.values())))

    def reads(self, passage: Passage) -> bool:
        triggers = self.tokens.find_triggers(passage)
        return triggers is None or len(triggers) > 0

    def decode(self, tokens: Tokens) -> list[Found]:
        """In text order. Different slots may overlap."""
        if self.ranker is None:
            return sorted(self.hmms.decode(tokens))
        found: list[Found] = []
        for piece in tokens.pieces():
            scores = self.hmms.scores(self.hmms.representation.symbols(piece))
            chosen = self.ranker.choose(piece, candidates_of(scores, self.hmms.transitions, piece.sentences))
            found += [(int(piece.starts[a]), int(piece.ends[b - 1]), self.hmms.roles[slot]) for a, b, slot in chosen]
        return sorted(found)

    def find(self, texts: Texts, parts: Iterable[Words], record_of: RecordOf) -> list[list[Record]]:
        """Each text's slots, in order."""
        slots: list[Found] = []
        ends: list[int] = []
        for words in parts:
            if tokens := self.tokens.read(texts, words, record_of, self.hmms.representation):
                slots += self.decode(tokens)
                ends += tokens.ends[tokens.sentences[1:] - 1].tolist()
        if self.price and slots:
            later = later_prices(texts, self.tokens.reader, slots, ends, self.price)
            slots = sorted([*one_price_each(texts.joined, slots, self.price), *later])
        found: list[list[Record]] = [[] for _ in texts.texts]
        owners, bases = texts.locate(np.array([slot[0] for slot in slots], int))
        for (start, end, role), owner, base in zip(slots, owners.tolist(), bases.tolist(), strict=True):
            text = texts.joined[start:end]
            found[owner].append({"role": role, "start": start - base, "end": end - base, "text": text})
        return found

    def to_state(self) -> State:
        return {
            "reader": self.tokens.reader.to_state(),
            "triggers": self.tokens.triggers,
            "hmms": self.hmms.to_state(),
            "ranker": self.ranker.to_state() if self.ranker else None,
            "price": self.price,
        }

    @classmethod
    def from_state(cls, state: State) -> "SlotModel":
        """The first release stored no ranker and no price."""
        tokens = TokenReader(Reader(**state["reader"]), state["triggers"])
        ranker = Ranker(**state["ranker"]) if state.get("ranker") else None
        return cls(tokens, RoleHMMs.from_state(state["hmms"]), ranker, state.get("price"))
