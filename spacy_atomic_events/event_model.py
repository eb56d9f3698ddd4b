"""From tagged words in clauses to the event graph: decode, correct, link."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from .clauses.svm import ClauseSVM
from .encoder.loading import encoder_from_state
from .encoder.protocol import Encoder, Encoding
from .errors import AtomicEventsError
from .events.graph import Graph, build_graph
from .events.rules.cues import Cues
from .kernels.bounds import without_empty
from .kernels.layers import chosen_probabilities, role_layer, trim_marks
from .kernels.phrases import pool_phrases
from .labels import PRED, N
from .roles.correction import Correction
from .roles.entities import Entities
from .roles.role_model import Clauses, RoleModel, Roles
from .stored.weights import State
from .text.reader import Reader
from .text.words import TagSet, Words


@dataclass
class EventModel:
    """`encoder_weight` is ν. `precision[role, tag]` is how often the decoder is right there, for use without
    an encoder. `settings` holds tuned thresholds, and the logistic weights that turn evidence into confidence."""

    reader: Reader
    clauses: ClauseSVM
    tags: TagSet
    roles: RoleModel
    correction: Correction
    precision: np.ndarray
    encoder: Encoder | None
    encoder_weight: float
    settings: dict[str, Any]
    cues: Cues = field(init=False)

    def __post_init__(self) -> None:
        self.cues = Cues(self.reader)

    def observe(self, words: Words, clause_bounds: np.ndarray) -> Clauses:
        sentences = without_empty(words.sentences)  # a token may swallow a whole sentence
        is_de = self.cues.is_de(words)
        return Clauses(self.tags.ids(words), len(self.tags), words.forms, is_de, clause_bounds, sentences)

    def decode(self, clauses: Clauses, pooled: np.ndarray | None, entities: Entities | None = None) -> Roles:
        """`pooled` holds the encoder's log-probabilities by word."""
        evidence = None if pooled is None else self.encoder_weight * pooled
        if entities is not None:
            evidence = entities.inform(evidence, self.encoder_weight if pooled is not None else 1.0)
        decoded = self.roles.decode(clauses, evidence)
        corrected = self.correction.apply(clauses, decoded.roles)
        if corrected is decoded.roles:
            return decoded
        if entities is not None:
            corrected = np.where(entities.covered, decoded.roles, corrected)
        # Keep the decoder's own cuts within a run of one role.
        cuts = decoded.begins & (decoded.roles == np.roll(decoded.roles, 1))
        return Roles.from_runs(corrected, clauses, cuts | (corrected == PRED) & (decoded.roles != PRED))

    def graph(
        self, words: Words, clause_bounds: np.ndarray, encoding: Encoding | None, entities: Entities | None = None
    ) -> Graph:
        clauses = self.observe(words, clause_bounds)
        pooled = None if encoding is None else pool_phrases(encoding.scores("role"), words.first, words.end)
        decoded = self.decode(clauses, pooled, entities)
        roles, begins = np.ascontiguousarray(decoded.roles, np.int32), decoded.begins
        fixed = entities.covered if entities else None
        trim_marks(words.passage.codes, words.first, words.end, roles, begins, N, fixed)
        if pooled is None:
            certainty = np.asarray(self.precision[roles, clauses.tags], float)
        else:
            certainty = chosen_probabilities(pooled, roles, begins)
        layer = role_layer(roles, begins, certainty, N)
        return build_graph(words, clause_bounds, roles, layer, encoding, entities, self.cues, self.settings)

    def to_state(self) -> State:
        return {
            "reader": self.reader.to_state(),
            "clauses": self.clauses.to_state(),
            "tags": self.tags.names,
            "roles": self.roles.to_state(),
            "correction": self.correction.to_state(),
            "precision": self.precision,
            "encoder": self.encoder and self.encoder.to_state(),
            "encoder_weight": self.encoder_weight,
            "settings": self.settings,
        }

    @classmethod
    def from_state(cls, state: State, roles: RoleModel, *, untrained: bool = False) -> "EventModel":
        """`roles` is configured but empty, and takes its weights from the state. It may be of another kind
        only if `untrained`, which says that the caller will fit it."""
        if state["roles"]["kind"] == roles.kind:
            roles.from_state(state["roles"])
        elif not untrained:
            raise AtomicEventsError(
                f"These weights are for a {state['roles']['kind']} HMM, but the config's role_model is a {roles.kind} "
                "one. Train the component (nlp.initialize or spacy train), or configure the model that they are for."
            )
        return cls(
            Reader(**state["reader"]),
            ClauseSVM(**state["clauses"]),
            TagSet(state["tags"]),
            roles,
            Correction(**state["correction"]),
            state["precision"],
            state["encoder"] and encoder_from_state(state["encoder"]),
            state["encoder_weight"],
            state["settings"],
        )
