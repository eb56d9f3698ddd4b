"""The sentences for the teacher to label, and the tables that the text encoder reads with."""

import random
from collections.abc import Sequence
from itertools import chain
from pathlib import Path

import numpy as np
import srsly

from ...encoder.targets import is_held_out
from ...labels import Record
from ...stored.weights import write_weights
from ...text.reader import Reader
from .raw_text import LONGEST, SHORTEST, Excluded, annotated_names, corpus_sentences
from .rewording import reworded, varied
from .sources import acquisitions, digest_of
from .vocabulary import build_lexicon, folding_table

REWORDINGS = 2
VARIATIONS = 16


def prepare(work: Path, corpora: Path, gold: Sequence[Record], scored: Sequence[str], data: Path) -> None:
    """No sentence is like one that is `scored` on, or has its digest in the `data` folder's excluded.txt.

    That file lets one who lacks the development sets leave out the same sentences; a new one is written to `work`.
    """
    texts = [record["text"] for record in gold]
    reader = Reader(folding_table(), np.zeros(0, bool), cleans=True)
    reader.fit([text for text in texts if text.rstrip("”’」）)")[-1:] in "。！？!?…"])
    listed = set(path.read_text("utf-8").split()) if (path := data / "excluded.txt").exists() else set()
    evaluation = Excluded(scored)
    unusable = Excluded(chain(acquisitions(corpora), (text for i, text in enumerate(texts) if is_held_out(i))))
    seen = set(map(evaluation.letters, texts))

    def fresh(text: str) -> bool:
        if not SHORTEST <= len(text) <= LONGEST or (key := evaluation.letters(text)) in seen or text in unusable:
            return False
        if text in evaluation:
            listed.add(digest_of(text))
        seen.add(key)
        return digest_of(text) not in listed

    files = sorted(data.glob("sentences/*.txt"))
    written = list(filter(fresh, (line.strip() for path in files for line in path.read_text("utf-8").splitlines())))
    names = [record for record in annotated_names(corpora) if fresh(record["text"])]
    others = [*(record["text"] for record in names), *filter(fresh, corpus_sentences(corpora, reader))]
    lexicon = build_lexicon(reader, others + 3 * (texts + written))
    others += filter(fresh, reworded([record for i, record in enumerate(gold) if not is_held_out(i)], REWORDINGS))
    others += filter(fresh, varied(written, VARIATIONS))
    random.Random(0).shuffle(others)
    # Last, and in no other list's way, so that adding to them leaves the earlier shards of labels as they are.
    added = list(filter(fresh, path.read_text("utf-8").split())) if (path := data / "additions.txt").exists() else []
    others += added + list(filter(fresh, varied(added, VARIATIONS)))
    write_weights("vocabulary", {"reader": reader.to_state(), "lexicon": lexicon.to_state()}, work / "vocabulary.npz")
    for name, lines in (("sentences", written + others), ("written", written + added), ("excluded", sorted(listed))):
        (work / f"{name}.txt").write_text("".join(f"{line}\n" for line in lines), "utf-8")
    srsly.write_jsonl(work / "names.jsonl", names)
    print(f"{len(written + others):,} sentences, {sum(map(len, written + others)):,} characters")
