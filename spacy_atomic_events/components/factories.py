"""The registered names. spaCy imports this whenever it makes any pipeline, so models load only on use."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from spacy.language import Language
from spacy.util import registry
from thinc.api import Model

from .extensions import CLAUSES_KEY, ROLES_KEY, SLOTS_KEY


@Language.factory(
    "atomic_event_tagger",
    requires=["token.tag"],
    assigns=["token._.atomic_role", "doc._.event_graph", "doc.spans"],
    default_config={
        "weights": "default",
        "role_model": {"@misc": "spacy_atomic_events.HybridHMM.v1"},
        "model": {"@architectures": "spacy_atomic_events.TextEncoder.v1"},
        "encoder_weight": None,
        "correction": True,
        "scorer": {"@scorers": "spacy_atomic_events.event_scorer.v1"},
    },
    default_score_weights={"atomic_role_f": 0.5, f"spans_{ROLES_KEY}_f": 0.5, "atomic_argument_f": 0.0},
)
def make_tagger(
    nlp: Language,
    name: str,
    weights: str,
    role_model: Any,
    model: Model,
    encoder_weight: float | None,
    correction: bool,
    scorer: Callable | None,
) -> Callable:
    from .tagger import AtomicEventTagger

    return AtomicEventTagger(
        nlp,
        name,
        model=model,
        role_model=role_model,
        weights=weights,
        encoder_weight=encoder_weight,
        correction=correction,
        scorer=scorer,
    )


@Language.factory(
    "event_clause_splitter",
    requires=["token.tag"],
    assigns=["doc.spans"],
    default_config={
        "weights": "default",
        "quotation_rules": True,
        "scorer": {"@scorers": "spacy_atomic_events.clause_scorer.v1"},
    },
    default_score_weights={f"spans_{CLAUSES_KEY}_f": 1.0},
)
def make_clause_splitter(
    nlp: Language, name: str, weights: str, quotation_rules: bool, scorer: Callable | None
) -> Callable:
    from .clause_splitter import ClauseSplitter

    return ClauseSplitter(name, weights=weights, quotation_rules=quotation_rules, scorer=scorer)


@Language.factory(
    "event_role_extractor",
    assigns=["doc.spans"],
    default_config={"scorer": {"@scorers": "spacy_atomic_events.role_scorer.v1"}},
    default_score_weights={f"spans_{SLOTS_KEY}_f": 1.0, f"spans_{SLOTS_KEY}_p": 0.0, f"spans_{SLOTS_KEY}_r": 0.0},
)
def make_role_extractor(nlp: Language, name: str, scorer: Callable | None) -> Callable:
    from .role_extractor import RoleExtractor

    return RoleExtractor(name, scorer)


@Language.factory("atomic_pos_tagger", assigns=["token.tag", "token.pos", "token.is_sent_start"])
def make_pos_tagger(nlp: Language, name: str) -> Callable:
    from .segmenter import PosTagger

    return PosTagger(nlp.vocab, name)


@registry.tokenizers("spacy_atomic_events.Segmenter.v1")
def make_segmenter(weights: str = "default") -> Callable:
    return partial(_segmenter_for, weights)


def _segmenter_for(weights: str, nlp: Language) -> Callable:
    from .segmenter import Segmenter

    return Segmenter(nlp.vocab, weights)


@registry.architectures("spacy_atomic_events.TextEncoder.v1")
def make_text_encoder(width: int = 128, hidden: int = 96, edge_width: int = 96) -> Model:
    from ..encoder.network import build_text_encoder

    return build_text_encoder(width, hidden, edge_width)


@registry.misc("spacy_atomic_events.HybridHMM.v1")
def make_hybrid_hmm(order: int = 2, position_weight: float | None = None) -> Any:
    from ..roles.hybrid_hmm import HybridHMM

    return HybridHMM(order=order, position_weight=position_weight)


@registry.misc("spacy_atomic_events.HierarchicalHMM.v1")
def make_hierarchical_hmm(merge: Sequence[str] = ("A", "P"), flatten: int = 1000, dependency: str = "state") -> Any:
    from ..roles.hierarchical.hmm import HierarchicalHMM

    return HierarchicalHMM(merge=merge, flatten=flatten, dependency=dependency)


@registry.readers("spacy_atomic_events.RoleCorpus.v1")
def make_role_corpus(path: Path | None) -> Callable:
    from .role_examples import read_examples

    return partial(read_examples, path and Path(path))


@registry.scorers("spacy_atomic_events.event_scorer.v1")
def make_event_scorer() -> Callable:
    from .examples import score_events

    return score_events


@registry.scorers("spacy_atomic_events.clause_scorer.v1")
def make_clause_scorer() -> Callable:
    from .examples import score_clauses

    return score_clauses


@registry.scorers("spacy_atomic_events.role_scorer.v1")
def make_role_scorer() -> Callable:
    from .role_examples import score_slots

    return score_slots
