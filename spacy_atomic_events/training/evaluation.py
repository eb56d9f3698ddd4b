"""Run a pipeline on gold sentences, from their raw text or from their words and tags, and score it."""

from collections.abc import Sequence

from spacy.language import Language
from spacy.tokens import Doc

from ..components.examples import doc_from_words
from ..labels import Record
from ..record.scoring import Scores, score_records
from ..record.validation import word_places
from .markdown import table


def annotate(nlp: Language, gold: Sequence[Record], *, raw: bool) -> list[Doc]:
    """The pipeline sees only each record's text and, unless `raw`, its words and tags."""
    if raw:
        return list(nlp.pipe(record["text"] for record in gold))
    taggers = [name for name in nlp.pipe_names if "token.tag" in nlp.get_pipe_meta(name).assigns]
    return list(nlp.pipe((doc_from_words(nlp.vocab, record) for record in gold), disable=taggers))


def records_of(docs: Sequence[Doc]) -> list[Record]:
    return [doc._.event_graph.to_dict() for doc in docs]


def evaluate(nlp: Language, gold: Sequence[Record]) -> dict[str, Scores]:
    docs = annotate(nlp, gold, raw=True)
    return {
        "raw": score_records(gold, records_of(docs)) | _score_words(gold, docs),
        "gold_words": score_records(gold, records_of(annotate(nlp, gold, raw=False))),
    }


def scores_table(scores: dict[str, Scores]) -> str:
    rows = [
        [name, raw["gold"], raw["p"], raw["r"], raw["f"], scores["gold_words"].get(name, {}).get("f", "")]
        for name, raw in scores["raw"].items()
        if raw["gold"]
    ]
    return table(["Measure", "Gold items", "P, raw text", "R, raw text", "F, raw text", "F, gold words and tags"], rows)


def _score_words(gold: Sequence[Record], docs: Sequence[Doc]) -> Scores:
    wanted = {
        (i, *place): tag
        for i, record in enumerate(gold)
        for place, tag in zip(word_places(record["text"], record["words"]), record["tags"], strict=True)
    }
    found = {(i, t.idx, t.idx + len(t)): t.tag_ for i, doc in enumerate(docs) for t in doc if not t.is_space}
    rights = {"word": len(wanted.keys() & found.keys()), "word+tag": len(wanted.items() & found.items())}
    return {
        name: {
            "p": round(100 * right / len(found), 2),
            "r": round(100 * right / len(wanted), 2),
            "f": round(200 * right / (len(found) + len(wanted)), 2),
            "gold": len(wanted),
        }
        for name, right in rights.items()
    }
