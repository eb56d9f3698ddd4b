"""The tables of docs/accuracy.md. Needs the `benchmarks` and `accurate` extras.

python benchmarks/accuracy.py CORPORA DEV [scores|people|streams|confidence|cec ...]

DEV is a folder of labelled sentences, a file a genre.
"""

import sys
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from xml.etree import ElementTree

import numpy as np

from spacy_atomic_events import bundled, extract
from spacy_atomic_events.analysis import Source, Stages, analyse
from spacy_atomic_events.event_model import EventModel
from spacy_atomic_events.labels import Record
from spacy_atomic_events.record.event_scoring import MEASURES, matched, score_events
from spacy_atomic_events.record.notation import read_notation
from spacy_atomic_events.record.scoring import overlap, score_records
from spacy_atomic_events.roles.correction import Correction
from spacy_atomic_events.roles.hybrid_hmm import HybridHMM
from spacy_atomic_events.text.texts import Texts
from spacy_atomic_events.training.oee import score_oee, texts_of_oee
from spacy_atomic_events.training.semeval import splits

SHOWN = [name for name in MEASURES if name != "main"]


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    print("\n| " + " | ".join(header) + " |\n|---|" + "--:|" * (len(header) - 1))
    for row in rows:
        print("| " + " | ".join(f"{cell:.1f}" if isinstance(cell, float) else str(cell) for cell in row) + " |")


def genres(dev: Path) -> dict[str, list[Record]]:
    return {path.stem: list(read_notation(path)) for path in sorted(dev.glob("*.txt"))}


def everything(dev: Path) -> list[Record]:
    return [record for own in genres(dev).values() for record in own]


def found_in(gold: Sequence[Record], model: str = "default") -> list[Record]:
    return list(extract([record["text"] for record in gold], model=model))


def f_scores(gold: Sequence[Record], records: Sequence[Record], measures: Sequence[str] = SHOWN) -> list[float]:
    return [own["f"] for own in score_events(gold, records, measures).values()]


def scores(_: Path, dev: Path) -> None:
    gold, rows = everything(dev), []
    for model in ("default", "accurate", "paper"):
        records, at = found_in(gold, model), 0
        rows.append((f"**`{model}`**", *f_scores(gold, records)))
        for name, own in genres(dev).items() if model != "paper" else ():
            rows.append((f"{name} ({len(own)})", *f_scores(own, records[at : (at := at + len(own))])))
    rows.append(("Labelled items", *(f"{own['gold']:,}" for own in score_events(gold, gold, SHOWN).values())))
    table(("F", *SHOWN), rows)


def people(corpora: Path, _: Path) -> None:
    gold, rows = splits(corpora)[1], []
    for model in ("default", "paper"):
        oee = score_oee(corpora, extract(texts_of_oee(corpora), model=model))
        semeval = score_records(gold, found_in(gold, model))
        rows.append((f"`{model}`", *oee.values(), *(semeval[name]["f"] for name in ("role", "argument", "clause"))))
    table(("", "OEE-CFC: triggers found", "P", "R", "F", "SemEval: role F", "argument F", "clause F"), rows)


def streams(_: Path, dev: Path) -> None:
    """Take one stream out of `default` at a time, leaving the other weights as they are."""
    gold, measures = everything(dev), ("event", "argument", "whole")

    def without(*names: str) -> list[float]:
        model = EventModel.from_state(bundled.event_state("default"), roles := HybridHMM())
        roles.weigh(**{name: 0.0 for name in names if name in ("tag", "position")})
        if "transitions" in names:
            first_word, step, transition, emission, position = roles.tables
            initial = np.exp(first_word[-1])  # an unseen tag's row is π alone
            roles.tables = first_word - np.log(initial), 0 * step, 0 * transition, emission, position
        if "correction" in names:
            model.correction = Correction.none()
        source = Source.read(Texts([own["text"] for own in gold]), model.reader)
        return f_scores(gold, analyse(source, Stages(model)), measures)

    rows = {
        "All streams": (),
        "Without position": ("position",),
        "Without POS": ("tag",),
        "Without transitions": ("transitions",),
        "The encoder alone": ("correction", "position", "tag", "transitions"),
    }
    table(("F", *measures), [(name, *without(*names)) for name, names in rows.items()])


def confidence(_: Path, dev: Path) -> None:
    gold, (items, same) = everything(dev), MEASURES["argument"]
    outcomes = [
        (edge[2]["confidence"], right)
        for own, record in zip(gold, found_in(gold), strict=True)
        for edge, right in zip(items(record), matched(items(record), items(own), same), strict=True)
    ]
    sure, right = np.array(outcomes).T
    rows = [
        (str(at), 100 * right[abs(sure - at) <= 0.05].mean(), 100 * right[sure >= at].mean(), 100 * (sure >= at).mean())
        for at in (0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9)
    ]
    table(("Confidence", "Right, of those within 0.05 of it", "Right, of those at or above it", "Kept"), rows)


def cec_reports(corpora: Path) -> Iterator[ElementTree.Element]:
    """In each folder, sorted by name, every fifth report."""
    for folder in sorted(path for path in (corpora / "cec").glob("*") if path.is_dir()):
        yield from (ElementTree.parse(path).getroot() for path in sorted(folder.glob("*.xml"))[4::5])


def cec_sentences(corpora: Path) -> Iterator[tuple[str, list[Record]]]:
    """Each sentence without its white space, and its elements with offsets."""
    for report in cec_reports(corpora):
        for sentence in report.iter("Sentence"):
            pieces: list[str] = []
            elements: list[Record] = []

            def read(node, pieces=pieces, elements=elements):
                start = sum(map(len, pieces))
                pieces.extend((node.text or "").split())
                for child in node:
                    read(child)
                    pieces.extend((child.tail or "").split())
                elements.append({"tag": node.tag, "start": start, "end": sum(map(len, pieces))})

            read(sentence)
            yield "".join(pieces), elements


def cec(corpora: Path, _: Path) -> None:
    texts, elements = zip(*cec_sentences(corpora), strict=True)
    role_of, rows = {"Denoter": "Pred", "Time": "T", "Location": "L"}, []
    for model in ("default", "paper"):
        found, wanted = Counter(), Counter()
        for record, own in zip(extract(texts, model=model), elements, strict=True):
            inner = record["embedded_events"]
            phrases = record["spans"] + [argument for event in inner for argument in event["arguments"]]
            phrases += [{"role": "Pred", **event["predicate"]} for event in inner]
            for element in own:
                role = role_of.get(element["tag"])
                wanted[role] += element["start"] < element["end"]
                found[role] += any(span["role"] == role and overlap(span, element) for span in phrases)
        rows.append((f"`{model}`", *(100 * found[role] / wanted[role] for role in role_of.values())))
    names = zip(("Triggers", "Times", "Places"), role_of.values(), strict=True)
    table(("Recall", *(f"{name} ({wanted[role]:,})" for name, role in names)), rows)


if __name__ == "__main__":
    parts = {part.__name__: part for part in (scores, people, streams, confidence, cec)}
    if len(sys.argv) < 3 or not set(sys.argv[3:]) <= set(parts):
        sys.exit(__doc__)
    for name in sys.argv[3:] or parts:
        parts[name](Path(sys.argv[1]), Path(sys.argv[2]))
