"""Names, `happened` and `inherited` from raw text, against the model-labelled passages in data/answers.

Prints the table of docs/answers.md. data/answers/README.md says what a label is.
"""

import argparse
import json
import sys
from collections import Counter
from pathlib import Path
from xml.etree import ElementTree

import spacy_atomic_events
from spacy_atomic_events.training.distillation.sources import digest_of, paragraphs
from spacy_atomic_events.training.markdown import table

LABELS = Path(__file__).parents[1] / "data" / "answers"
STAND_INS, DIRECT = "`names` on stand-ins", "`names` on direct mentions"
AGENTS, SETTINGS, HAPPENED = "`inherited` agents", "`inherited` times and places", "`happened: true`"
CUT_RIGHT = "The same, where a phrase ends with the name"
NOT_TRUE = "`happened` is `false` or `null`"


def report_text(path):
    """One of CEC's reports, a line a paragraph, without the white space of its markup."""
    found = ElementTree.parse(path).iter("Paragraph")
    return "\n".join("".join("".join(paragraph.itertext()).split()) for paragraph in found)


def read_passages(labels, corpora):
    for passage in map(json.loads, labels.read_text("utf-8").splitlines()):
        name, paragraph, start, end, digest = passage["text_at"]
        path = corpora / name
        if not path.exists():
            sys.exit(f"{path} is missing. docs/training.md says where to get the corpora.")
        text = (report_text(path) if path.suffix == ".xml" else paragraphs(path)[paragraph])[start:end]
        if digest_of(text) != digest:
            sys.exit(f"{path} is not the text that {labels.name} labels. Get the version in docs/training.md.")
        yield {**passage, "text": text}


def overlaps(phrase, ranges):
    return any(phrase["start"] < end and start < phrase["end"] for start, end in ranges)


def spellings(text, ranges):
    return {text[start:end] for start, end in ranges}


def events_of(record):
    return record["events"] + record.get("embedded_events", [])


def judge_names(passage, record):
    """Each name that was given, then each that was needed, as (measure, side, is right, what to show)."""
    text = passage["text"]
    phrases = {(a["start"], a["end"]): a for e in events_of(record) for a in e["arguments"] if a["role"] != "T"}
    for measure, labels in ((STAND_INS, passage["stand_ins"]), (DIRECT, passage["names"])):
        found = set()
        for phrase in phrases.values():
            on_stand_in = "refers_to" in phrase or [phrase["start"], phrase["end"]] in [
                label["at"] for label in passage["stand_ins"]
            ]
            for name in phrase.get("names", ()) if on_stand_in == (measure == STAND_INS) else ():
                held = [label for label in labels if overlaps(phrase, [label["at"]])]
                right = {
                    (*label["at"], i)
                    for label in held
                    for i, bearer in enumerate(label["is"])
                    if name in spellings(text, bearer)
                }
                found |= right
                yield measure, "given", bool(right), f"{phrase['text']} = {name}"
        for label in labels:
            start, end = label["at"]
            for i in range(len(label["is"]) if label["needed"] else 0):
                held = [phrase["text"] for phrase in phrases.values() if overlaps(phrase, [label["at"]])]
                if measure == DIRECT and any(end == last for _, last in phrases):
                    yield CUT_RIGHT, "needed", (start, end, i) in found, text[start:end]
                yield measure, "needed", (start, end, i) in found, f"{text[start:end]} in {held}"


def judge_events(passage, record):
    text = passage["text"]
    for event in events_of(record):
        predicate = event["predicate"]
        shown = f"{text[max(0, predicate['start'] - 8) : predicate['start']]}[{predicate['text']}]"
        if not overlaps(predicate, passage["unclear"]):
            is_so, said_so = not overlaps(predicate, passage["not_so"] + passage["open"]), event["happened"] is True
            yield HAPPENED if said_so else NOT_TRUE, "given", is_so == said_so, shown
            yield HAPPENED if is_so else NOT_TRUE, "needed", is_so == said_so, shown
        covers = [cover for cover in passage["covers"] if overlaps(predicate, cover["over"])]
        for phrase in event.get("inherited", ()):
            same = [cover for cover in covers if cover["role"] == phrase["role"]]
            if phrase["role"] == "A":
                right = any(set(phrase["names"]) <= spellings(text, cover["is"]) for cover in same)
            else:
                right = any(overlaps(phrase, cover["at"]) for cover in same)
            yield AGENTS if phrase["role"] == "A" else SETTINGS, "given", right, f"{shown} ← {phrase['text']}"


def judgements(passages, records):
    for number, (passage, record) in enumerate(zip(passages, records, strict=True)):
        for judgement in (*judge_names(passage, record), *judge_events(passage, record)):
            yield number, *judgement


def scores(judged):
    counts = Counter((measure, side, right) for _, measure, side, right, _ in judged)
    for right in (True, False):
        counts[CUT_RIGHT, "given", right] = counts[DIRECT, "given", right]
    rows = []
    for measure in (STAND_INS, DIRECT, CUT_RIGHT, AGENTS, SETTINGS, HAPPENED, NOT_TRUE):
        given, needed = (counts[measure, side, True] + counts[measure, side, False] for side in ("given", "needed"))
        p, r = counts[measure, "given", True] / max(given, 1), counts[measure, "needed", True] / max(needed, 1)
        recall = [needed, f"{100 * r:.1f}", f"{200 * p * r / (p + r or 1):.1f}"] if needed else ["", "", ""]
        rows.append([measure, given, f"{100 * p:.1f}", *recall])
    return table(["Field", "Given", "Precision", "Labelled", "Recall", "F"], rows)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpora", type=Path, help="the folder with raw/, fewfc/ and cec/")
    parser.add_argument("--model", default="default")
    parser.add_argument("--tuning", action="store_true", help="score the passages to tune on, and list their errors")
    options = parser.parse_args()
    passages = list(read_passages(LABELS / ("tuning.jsonl" if options.tuning else "scoring.jsonl"), options.corpora))
    records = spacy_atomic_events.extract([passage["text"] for passage in passages], model=options.model)
    judged = list(judgements(passages, records))
    if options.tuning:
        for number, measure, side, right, shown in judged:
            if not right and measure != CUT_RIGHT:
                print(number, measure, "wrong" if side == "given" else "missed", shown, sep="\t", file=sys.stderr)
    print(f"{len(passages)} passages.\n\n{scores(judged)}")


if __name__ == "__main__":
    main()
