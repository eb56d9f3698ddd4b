"""What the text encoder learns from, labelled or the teacher's probabilities alike, and its loss."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from thinc.api import Model, set_dropout_rate

from ..counting import bounds_of
from ..kernels.pairs import candidate_pairs
from ..labels import Record
from ..text.reader import Passage
from .heads import Heads
from .network import Inputs, heads_of
from .protocol import UnitPhrases
from .runtime import Lexicon
from .targets import UNKNOWN, targets_of


@dataclass
class Labels:
    """Probabilities for one text, in float16. NaN is not learnt."""

    characters: np.ndarray  # [characters, the labels of `Heads.by_unit` side by side]
    phrases: np.ndarray  # [phrases, 3]: start, end, kind
    edges: np.ndarray  # [phrases that are predicates, phrases, the edge head's labels]

    @classmethod
    def from_record(cls, record: Record, heads: Heads) -> "Labels":
        gold = targets_of(record, heads)
        columns = [_one_hot(gold.classes[head.name], len(head.labels)) for head in heads.by_unit]
        edges = gold.edges[heads.is_predicate[gold.phrases[:, 2]] > 0]
        return cls(np.hstack(columns), gold.phrases, _one_hot(edges, len(heads["edge"].labels)))


def label_columns(heads: Heads) -> dict[str, slice]:
    """Where each head stands in `Labels.characters`."""
    bounds = bounds_of([len(head.labels) for head in heads.by_unit]).tolist()
    return {head.name: slice(bounds[i], bounds[i + 1]) for i, head in enumerate(heads.by_unit)}


def _one_hot(classes: np.ndarray, n: int) -> np.ndarray:
    values = np.arange(n) if n > 1 else np.ones(1)
    return np.where(classes[..., None] == UNKNOWN, np.nan, classes[..., None] == values).astype(np.float16)


@dataclass
class Lesson:
    """One sentence, by unit."""

    rows: np.ndarray
    units: np.ndarray
    phrases: np.ndarray  # [3, phrases]: first, end, kind
    pairs: np.ndarray
    edges: np.ndarray  # [pairs, labels]


def lessons_of(passage: Passage, labels: Labels, lexicon: Lexicon, heads: Heads) -> Iterator[Lesson]:
    rows, units = lexicon.rows(passage), labels.characters[passage.starts]
    first = passage.ends.searchsorted(labels.phrases[:, 0], "right")
    end = passage.starts.searchsorted(labels.phrases[:, 1])
    predicate_row = heads.is_predicate[labels.phrases[:, 2]].cumsum(dtype=int) - 1
    for low, high in zip(passage.sentences[:-1], passage.sentences[1:], strict=True):
        own = ((low <= first) & (first < end) & (end <= high)).nonzero()[0]
        table = np.array([first[own] - low, end[own] - low, labels.phrases[own, 2], 0 * own], np.int32)
        pairs = candidate_pairs(passage.codes[low:high], *table, heads.is_predicate).copy()
        edges = labels.edges[predicate_row[own[pairs[:, 0]]], own[pairs[:, 1]]]
        yield Lesson(rows[low:high], units[low:high], table[:3], pairs, edges)


def inputs_of(lessons: Sequence[Lesson]) -> Inputs:
    sentences = bounds_of([len(lesson.rows) for lesson in lessons])
    counts = [lesson.phrases.shape[1] for lesson in lessons]
    first, end, kinds = np.concatenate([lesson.phrases for lesson in lessons], 1)
    sentence = np.arange(len(lessons), dtype=np.int32).repeat(counts)
    pairs = np.concatenate([lesson.pairs for lesson in lessons])
    pairs[:, :2] += np.repeat(bounds_of(counts)[:-1], [len(lesson.pairs) for lesson in lessons])[:, None]
    phrases = UnitPhrases(first + sentences[sentence], end + sentences[sentence], kinds, sentence)
    return Inputs(np.concatenate([lesson.rows for lesson in lessons]), sentences, phrases, pairs)


def learn(model: Model, lessons: Sequence[Lesson], dropout: float = 0.0) -> float:
    """Add the gradient of the cross-entropy to the model, and return the role part of it, by unit."""
    heads, inputs = heads_of(model), inputs_of(lessons)
    set_dropout_rate(model, dropout)
    logits, backprop = model(inputs, is_train=True)
    # A label a row: NumPy is slow along a short axis.
    units = np.concatenate([lesson.units for lesson in lessons]).T.astype(np.float32, order="C")
    wanted = {name: units[columns] for name, columns in label_columns(heads).items()}
    wanted["edge"] = np.concatenate([lesson.edges for lesson in lessons]).T.astype(np.float32, order="C")
    gradients = {level: np.zeros_like(part) for level, part in logits.items()}
    loss = 0.0
    for head in heads:
        columns, target = heads.columns[head.name], wanted[head.name]
        scores = np.ascontiguousarray(logits[head.level][:, columns].T)
        if len(scores) > 1:
            found = np.exp(np.maximum(scores - scores.max(0), -30))
            found /= found.sum(0)
        else:
            found = (np.tanh(scores / 2) + 1) / 2
        error = np.where(np.isnan(target), 0, found - target)
        gradients[head.level][:, columns] = error.T * np.float32(head.loss_weight / len(inputs.rows))
        if head.name == "role":
            loss = -float(np.nansum(target * np.log(found + 1e-9))) / len(inputs.rows)
    backprop(gradients)
    return loss
