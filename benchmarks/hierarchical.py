"""Flat, hierarchical, merged and partially flattened HMMs on gold words, tags and clauses.

Prints the tables of docs/hierarchical-hmm.md. n is chosen on a held-out fifth of the training sentences.
"""

import argparse
import time
from pathlib import Path

import numpy as np
import spacy
import srsly

from spacy_atomic_events import bundled
from spacy_atomic_events.components.examples import add_gold, doc_from_words
from spacy_atomic_events.components.extensions import CLAUSES_KEY, ROLES_KEY
from spacy_atomic_events.components.reading import DocBatch
from spacy_atomic_events.counting import count, log, witten_bell
from spacy_atomic_events.events.rules.cues import Cues
from spacy_atomic_events.fitting import roles_of
from spacy_atomic_events.kernels.viterbi import viterbi
from spacy_atomic_events.labels import N
from spacy_atomic_events.roles.hierarchical.hmm import HierarchicalHMM
from spacy_atomic_events.roles.hierarchical.tree import FIRST_CLAUSE, S, clause_starts, symbols_of
from spacy_atomic_events.roles.hybrid_hmm import HybridHMM
from spacy_atomic_events.roles.role_model import Clauses, Roles, folds, role_f
from spacy_atomic_events.text.words import TagSet
from spacy_atomic_events.training import semeval
from spacy_atomic_events.training.markdown import table


class FlatHMM:
    """The paper's baseline: first order, with as many states as the hierarchy has production states.

    A state is a label (a role, and whether the word begins its phrase) and the symbol that it emits. It sees the
    hierarchy's symbols, and knows as that does whether a clause is its sentence's first.
    """

    LABELS = np.arange(2 * S)  # the role, plus S where a phrase goes on
    FOLLOWS = np.where(LABELS < S, ~((LABELS[:, None] % S == N) & (LABELS == N)), LABELS[:, None] % S == LABELS - S)

    def fit(self, clauses, gold):
        self.de_tags = np.unique(clauses.tags[clauses.is_de])
        self.v = v = clauses.n_tags + len(self.de_tags) + 1
        labels = gold.roles + S * ~Roles.from_runs(gold.roles, clauses, gold.begins & (gold.roles != N)).begins
        symbols, before = self._symbols(clauses)
        previous, last = np.roll(labels, 1), clauses.bounds[1:] - 1
        previous[clauses.bounds[:-1]] = 2 * S
        # [label or start, its symbol or the kind of start, next state or end]
        counts = count((2 * S + 1, v + 2, 2 * S * v + 1), previous, before, labels * v + symbols)
        counts[..., -1] = count(counts.shape[:2], labels[last], symbols[last])
        self.parameters = np.count_nonzero(counts)

        follows = np.vstack([self.FOLLOWS, self.LABELS < S])
        backoff = witten_bell(counts.sum((0, 1))) * np.column_stack(
            [follows.repeat(v, 1), np.arange(2 * S + 1) < 2 * S]
        )
        by_label = witten_bell(counts.sum(1), backoff / backoff.sum(1, keepdims=True))
        steps = log(witten_bell(counts, by_label[:, None]))

        # The symbols are given, so the search needs only each pair of labels.
        first, self.labels = follows.nonzero()
        self.scores = (
            steps[..., :-1].reshape(2 * S + 1, v + 2, 2 * S, v)[first, :, self.labels].transpose(1, 2, 0).copy()
        )
        self.endings = steps[self.labels, :v, -1].T
        self.graph = log(1.0 * (first == 2 * S)), log(1.0 * (self.labels[:, None] == first)), np.zeros(len(first))

    def _symbols(self, clauses):
        before = np.roll(symbols := symbols_of(clauses, self.de_tags), 1)
        before[clauses.bounds[:-1]] = self.v + clause_starts(clauses) - FIRST_CLAUSE
        return symbols, before

    def decode(self, clauses):
        symbols, before = self._symbols(clauses)
        scores, last = self.scores[before, symbols], clauses.bounds[1:] - 1
        scores[last] += self.endings[symbols[last]]
        labels = self.labels[viterbi(*self.graph, scores, clauses.bounds)]
        return Roles(labels % S, labels < S)


SIZES = (200, 1000, None)
CANDIDATES = (10, 30, 100, 300, 1000, 3000)
MODELS = {
    "Hybrid: six states, second order with position": (HybridHMM, {}),
    "Flat: a state for each role, phrase start and tag": (FlatHMM, {}),
    "Hierarchical": (HierarchicalHMM, {}),
    "Merged: A, P": (HierarchicalHMM, {"merge": ["A", "P"]}),
    "Merged: A, P, T, L": (HierarchicalHMM, {"merge": ["A", "P", "T", "L"]}),
    "Flattened by observation": (HierarchicalHMM, {"dependency": "observation"}),
    "Flattened by state": (HierarchicalHMM, {"dependency": "state"}),
    "Merged (A, P) and flattened by state": (HierarchicalHMM, {"merge": ["A", "P"], "dependency": "state"}),
}


def read(records, tags=None):
    """The clauses, their gold roles, and the tag set: that of these records unless one is given."""
    reader, vocab = bundled.text_model()[0], spacy.blank("zh").vocab
    batch = DocBatch([add_gold(doc_from_words(vocab, record), record) for record in records], reader)
    words = batch.words()
    tags = tags or TagSet.of(words)
    bounds = words.bounds_at(batch.spans(CLAUSES_KEY)[:, 0])
    is_de, sentences = Cues(reader).is_de(words), np.unique(words.sentences)
    clauses = Clauses(tags.ids(words), len(tags), words.forms, is_de, bounds, sentences)
    return clauses, roles_of(words.starts, batch.spans(ROLES_KEY)), tags


def span_f(gold, found):
    def phrases(roles):
        cuts = np.append(roles.begins, True).nonzero()[0]
        return {row for row in zip(cuts[:-1], cuts[1:], roles.roles[cuts[:-1]], strict=True) if row[2] != N}

    wanted, got = phrases(gold), phrases(found)
    return 200 * len(wanted & got) / (len(wanted) + len(got))


def choose_n(options, clauses, gold):
    held_out = next(folds(len(clauses.sentences) - 1))
    (seen, old), (unseen, new) = clauses.select(~held_out), clauses.select(held_out)

    def score(n):
        model = HierarchicalHMM(**options, flatten=n)
        model.fit(seen, gold[old])
        return span_f(gold[new], model.decode(unseen))

    return max(CANDIDATES, key=score)


def parameters(model):
    """How many distinct events the model has counted."""
    if isinstance(model, HybridHMM):
        return sum(map(np.count_nonzero, model.to_state()["counts"].values()))
    return model.parameters


def words_a_second(model, clauses):
    seconds = []
    for _ in range(3):
        start = time.process_time()
        model.decode(clauses)
        seconds.append(time.process_time() - start)
    return len(clauses.tags) / min(seconds)


def compare(train, dev):
    clauses, gold, tags = read(train)
    dev_clauses, dev_gold, _ = read(dev, tags)
    rows = []
    for name, (kind, options) in MODELS.items():
        if "dependency" in options:
            options = {**options, "flatten": choose_n(options, clauses, gold)}
        model = kind(**options)
        model.fit(clauses, gold)
        found = model.decode(dev_clauses)
        scores = f"{role_f(dev_gold.roles, found.roles):.1f}", f"{span_f(dev_gold, found):.1f}"
        speed = int(float(f"{words_a_second(model, dev_clauses) / 1000:.2g}"))
        rows.append([name, options.get("flatten", ""), *scores, int(parameters(model)), speed])
    header = "Model", "n", "Role F", "Span F", "Parameters", "Thousand words a second"
    return f"### {len(train):,} training sentences\n\n{table(header, rows)}"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("train", type=Path, help="the folder that holds semeval2016/, or gold records as JSONL")
    parser.add_argument("dev", type=Path, nargs="?", help="with JSONL, the records to score on")
    parser.add_argument("--output", type=Path, help="also write the tables here")
    arguments = parser.parse_args()
    if arguments.dev:
        train, dev = (list(srsly.read_jsonl(path)) for path in (arguments.train, arguments.dev))
    else:
        train, dev = semeval.splits(arguments.train)
    order = np.random.default_rng(0).permutation(len(train))
    print(text := "\n\n".join(compare([train[i] for i in order[:size]], dev) for size in SIZES))
    if arguments.output:
        arguments.output.write_text(text + "\n", "utf-8")


if __name__ == "__main__":
    main()
