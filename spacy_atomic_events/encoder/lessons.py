"""What the text encoder learns from, gold or model-labelled alike, and its loss."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from thinc.api import Model

from ..counting import bounds_of
from ..kernels.pairs import candidate_pairs
from ..labels import EDGES, N_ROLE_CLASSES, TAGS, Record
from ..text.reader import Passage
from .network import Inputs
from .runtime import CLAUSE_START, NEGATED, Lexicon, softmax
from .targets import UNKNOWN, targets_of

LEXICAL = 1 + len(TAGS)  # columns before the semantic ones
LOSS_WEIGHTS = {"word_start": 0.7, "tag": 0.3, "role": 1.0, "clause_start": 2.0, "negated": 1.0, "edge": 1.2}


@dataclass
class Labels:
    """Probabilities for one text, NaN where unknown. By character: the start of a word, the tags, the role
    classes, the start of a clause, negation."""

    characters: np.ndarray
    phrases: np.ndarray  # a row a phrase: start, end, role
    edges: np.ndarray  # [predicate's phrase, other phrase, label]

    @classmethod
    def from_record(cls, record: Record) -> "Labels":
        gold = targets_of(record)
        columns = [
            _one_hot(gold.word_start, 2)[:, 1:],
            _one_hot(gold.tag, len(TAGS)),
            _one_hot(gold.role, N_ROLE_CLASSES),
            _one_hot(gold.clause_start, 2)[:, 1:],
            _one_hot(gold.negated, 2)[:, 1:],
        ]
        return cls(np.hstack(columns), gold.phrases, _one_hot(gold.edges, len(EDGES)))


def _one_hot(classes: np.ndarray, n: int) -> np.ndarray:
    return np.where(classes[..., None] == UNKNOWN, np.nan, classes[..., None] == np.arange(n)).astype(np.float16)


@dataclass
class Lesson:
    """One sentence."""

    rows: np.ndarray
    units: np.ndarray
    phrases: np.ndarray
    pairs: np.ndarray
    edges: np.ndarray


def lessons_of(passage: Passage, labels: Labels, lexicon: Lexicon) -> Iterator[Lesson]:
    rows, units = lexicon.rows(passage), labels.characters[passage.starts]
    first = passage.ends.searchsorted(labels.phrases[:, 0], "right")
    end = passage.starts.searchsorted(labels.phrases[:, 1])
    for low, high in zip(passage.sentences[:-1], passage.sentences[1:], strict=True):
        own = ((low <= first) & (first < end) & (end <= high)).nonzero()[0]
        table = np.array([first[own] - low, end[own] - low, labels.phrases[own, 2], 0 * own], np.int32)
        pairs = candidate_pairs(passage.codes[low:high], *table).copy()
        edges = labels.edges[own[pairs[:, 0]], own[pairs[:, 1]]]
        yield Lesson(rows[low:high], units[low:high], (table[:2].T - [0, 1]).astype(np.int32), pairs, edges)


def learn(model: Model, lessons: Sequence[Lesson]) -> float:
    """Add the gradient of the cross-entropy to the model, and return the role part of it, by unit."""
    sentences = bounds_of([len(lesson.rows) for lesson in lessons])
    phrases = np.concatenate([lesson.phrases + start for lesson, start in zip(lessons, sentences, strict=False)])
    pairs = np.concatenate([lesson.pairs for lesson in lessons])
    shifts = bounds_of([len(lesson.phrases) for lesson in lessons])[:-1]
    pairs[:, :2] += np.repeat(shifts, [len(lesson.pairs) for lesson in lessons])[:, None]
    rows = np.concatenate([lesson.rows for lesson in lessons])
    logits, backprop = model(Inputs(rows, sentences, np.ascontiguousarray(phrases), pairs), is_train=True)
    units = np.concatenate([lesson.units for lesson in lessons], dtype=np.float32)
    wanted = units, units[:, LEXICAL:], np.concatenate([lesson.edges for lesson in lessons], dtype=np.float32)
    gradients = tuple(np.zeros_like(part) for part in logits)
    loss = 0.0
    for name, part, columns in (
        ("word_start", 0, slice(0, 1)),
        ("tag", 0, slice(1, LEXICAL)),
        ("role", 1, slice(0, N_ROLE_CLASSES)),
        ("clause_start", 1, slice(CLAUSE_START, CLAUSE_START + 1)),
        ("negated", 1, slice(NEGATED, NEGATED + 1)),
        ("edge", 2, slice(0, len(EDGES))),
    ):
        scores, target = logits[part][:, columns], wanted[part][:, columns]
        found = softmax(scores) if scores.shape[1] > 1 else (np.tanh(scores / 2) + 1) / 2
        gradients[part][:, columns] = np.where(np.isnan(target), 0, found - target) * (LOSS_WEIGHTS[name] / len(rows))
        if name == "role":
            loss = -float(np.nansum(target * np.log(found + 1e-9))) / len(rows)
    backprop(gradients)
    return loss
