"""stored/ imports no stage, so it restates the sizes that it checks. They must be the stages' own."""

import math

from spacy_atomic_events import bundled
from spacy_atomic_events.analysis import Source, Stages, analyse
from spacy_atomic_events.clauses import svm
from spacy_atomic_events.encoder.heads import BLOCK, FIRST_HEADS, HEADS
from spacy_atomic_events.event_model import EventModel
from spacy_atomic_events.kernels import connectives, ngrams, pairs, text
from spacy_atomic_events.roles import hybrid_hmm
from spacy_atomic_events.slots import topology
from spacy_atomic_events.stored import encoders, events, heads, kinds, slots
from spacy_atomic_events.stored.parts import Part
from spacy_atomic_events.text.texts import Texts


def test_the_sizes_of_tables():
    assert encoders.BLOCK == heads.MOST_EDGE_LABELS == BLOCK
    assert encoders.DICTIONARY_ROWS == ngrams.DICTIONARY_ROWS
    assert encoders.WORD_CLASSES == ngrams.WORD_CLASSES
    assert events.CLAUSE_ROWS == svm.ROWS
    assert events.POSITIONS == hybrid_hmm.POSITIONS
    assert events.LINK_FEATURES == connectives.LINK_FEATURES
    assert math.prod(text.CONTEXT_SHAPE) == kinds.CONTEXTS
    assert slots.STATES == topology.STATES
    for arguments in ((5, False), (8, True), (9, True)):
        assert encoders.pair_features(*arguments) == pairs.pair_features(*arguments)


def test_the_sizes_of_heads():
    for declared in (HEADS, FIRST_HEADS):
        listed = [own | {key: list(own[key]) for key in ("labels", "phrases")} for own in declared.to_state()]
        sizes = heads.check_heads(Part({"heads": listed}))
        assert sizes == heads.HeadSizes([head.name for head in declared], declared.widths, len(declared.kinds))
    assert sizes == heads.first_heads()


def test_the_columns_of_evidence():
    model, graphs = EventModel.from_state(bundled.event_state("default"), hybrid_hmm.HybridHMM()), []
    analyse(Source.read(Texts(["木匠修了灯笼。"]), model.reader), Stages(model), graphs.append)
    assert graphs[0].event_evidence.shape[1] == events.EVENT_EVIDENCE
    assert graphs[0].edge_evidence.shape[1] == events.EDGE_EVIDENCE
