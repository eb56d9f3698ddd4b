"""Where `extract` spends its time, and its speed beside BERT's. The second part needs the `accurate` extra.

python benchmarks/stages.py DEV profile|bert
"""

import os

os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"

import sys
import time
from collections import Counter, deque
from collections.abc import Callable
from pathlib import Path
from statistics import median

from spacy_atomic_events import analysis, bundled, completion, event_model
from spacy_atomic_events.clauses.svm import ClauseSVM
from spacy_atomic_events.encoder.runtime import TextEncoder, TextEncoding
from spacy_atomic_events.events.writer import RecordWriter
from spacy_atomic_events.extractor import Extractor
from spacy_atomic_events.record.notation import read_notation
from spacy_atomic_events.text.reader import Reader

LSTMS = "The BiLSTMs"
STAGES = {
    "Cleaning, units and sentences": [(Reader, "read")],
    "Embeddings, window and heads": [(TextEncoding, "scores"), (TextEncoding, "edges")],
    LSTMS: [(TextEncoder, "bilstm")],
    "Words and clauses": [(analysis, "find_words"), (ClauseSVM, "split")],
    "Roles, phrases and edges": [(event_model.EventModel, "graph")],
    "Making the record": [(RecordWriter, "add"), (RecordWriter, "_record")],
    "Keys and degrees": [(completion, "add_keys")],
    "Dates": [(analysis, "widen_times"), (completion, "add_times")],
    "`happened`, names and `inherited`": [(completion, f"add_{name}") for name in ("happened", "names", "inherited")],
}


def seconds(job: Callable[[], object]) -> float:
    start = time.process_time()
    job()
    return time.process_time() - start


def profile(texts: list[str]) -> None:
    extractor, spent, inner = Extractor(), Counter(), [0.0]
    deque(extractor.stream(texts), 0)

    def timed(stage: str, function: Callable) -> Callable:
        def run(*arguments, **options):
            inner.append(0.0)
            start = time.perf_counter()
            result = function(*arguments, **options)
            took = time.perf_counter() - start
            spent[stage] += took - inner.pop()
            inner[-1] += took
            return result

        return run

    for stage, places in STAGES.items():
        for owner, name in places:
            setattr(owner, name, timed(stage, getattr(owner, name)))
    timed("The rest", deque)(extractor.stream(10 * texts), 0)
    print("| Stage | Share of `extract` |\n|---|--:|")
    for stage in (*STAGES, "The rest"):
        print(f"| {stage} | {spent[stage] / spent.total():.0%} |")
    reader, encoder = bundled.text_model()
    products = sum(
        own.size for key, own in encoder.layers.items() if key.startswith(("lower", "upper")) and key[-1] == "W"
    )
    rate = 10 * products * sum(len(reader.read(text).codes) for text in texts) / spent[LSTMS]
    print(f"\nThe BiLSTMs take {products:,} multiply-adds a unit, and ran at {rate / 1e9:.0f} billion a second.")


def bert(texts: list[str]) -> None:
    """BERT only encodes, in batches of like length, and is not charged for its tokenizer."""
    import torch
    from transformers import AutoModel, AutoTokenizer

    torch.set_num_threads(1)
    name, sample = "google-bert/bert-base-chinese", sorted(texts[::7], key=len)
    peer, tokenizer = AutoModel.from_pretrained(name).eval(), AutoTokenizer.from_pretrained(name)
    batches = [tokenizer(sample[i : i + 10], padding=True, return_tensors="pt") for i in range(0, len(sample), 10)]
    default, accurate = Extractor(), Extractor("accurate")
    jobs = {
        "`default`": (texts, lambda: deque(default.stream(texts), 0)),
        "`accurate`": (sample, lambda: deque(accurate.stream(sample), 0)),
        "`bert-base-chinese`, float32": (sample, torch.no_grad()(lambda: [peer(**batch) for batch in batches])),
    }
    rounds = [{key: sum(map(len, own)) / seconds(job) for key, (own, job) in jobs.items()} for _ in range(3)]
    rates = {key: median(own[key] for own in rounds) for key in jobs}
    print("| | Characters a second | × BERT |\n|---|--:|--:|")
    for key, rate in rates.items():
        print(f"| {key} | {float(f'{rate:.3g}'):,.0f} | {rate / list(rates.values())[-1]:.1f} |")


if __name__ == "__main__":
    parts = {"profile": profile, "bert": bert}
    if len(sys.argv) != 3 or sys.argv[2] not in parts:
        sys.exit(__doc__)
    parts[sys.argv[2]]([own["text"] for path in sorted(Path(sys.argv[1]).glob("*.txt")) for own in read_notation(path)])
