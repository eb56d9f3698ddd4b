"""The four steps of the hybrid HMM paper's tables 2 to 6, each switched by the tagger's config."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from spacy.language import Language

from ..errors import AtomicEventsError
from ..labels import ROLES, Record
from ..record.scoring import confusion, score_records, word_roles
from .evaluation import annotate, records_of
from .markdown import table

TAGGER = "atomic_event_tagger"
# Name, order, whether position counts, whether correction does, and the F that the paper reports on its own corpus.
STEPS = (
    ("First-order HMM", 1, False, False, 56.61),
    ("+ second order", 2, False, False, 58.51),
    ("+ relative position", 2, True, False, 60.53),
    ("+ correction", 2, True, True, 74.19),
)


def hmm_table(nlp: Language, gold: Sequence[Record]) -> str:
    """The weights are counts, so one trained pipeline serves every step. Its tagger is replaced on the way."""
    tagger: Any = nlp.get_pipe(TAGGER) if TAGGER in nlp.pipe_names else None
    if tagger is None or (state := tagger.to_state())["roles"]["kind"] != "hybrid" or state["encoder"]:
        raise AtomicEventsError(
            "The paper's table is of the hybrid HMM alone. Give 'paper', or a pipeline trained with configs/paper.cfg."
        )
    weights = tagger.to_bytes()
    given, raw = [], []
    for _, order, position, correction, _ in STEPS:
        role_model = {
            "@misc": "spacy_atomic_events.HybridHMM.v1",
            "order": order,
            "position_weight": None if position else 0.0,
        }
        config = {"weights": "paper", "role_model": role_model, "correction": correction}
        tagger = nlp.replace_pipe(TAGGER, TAGGER, config=config)
        tagger.from_bytes(weights)
        given.append(records_of(annotate(nlp, gold, raw=False)))
        if position:
            raw.append(records_of(annotate(nlp, gold, raw=True)))
    parts = [
        f"Gold words and tags, {len(gold):,} sentences. Training chose μ = {state['roles']['weights']['position']} "
        f"and kept {len(state['correction']['targets'])} correction rules.",
        _steps(gold, given),
        "What correction changes:",
        table(
            ["Input", "F without", "F with", "Gain", "Words repaired", "Words broken"],
            [["Gold words and tags", *_correction(gold, *given[-2:])], ["Raw text", *_correction(gold, *raw)]],
        ),
        _mistakes(gold, given[-1]),
    ]
    return "\n\n".join(parts)


def _steps(gold: Sequence[Record], steps: Sequence[Sequence[Record]]) -> str:
    rows = []
    for (name, *_, reported), records in zip(STEPS, steps, strict=True):
        scores = score_records(gold, records)
        by_role = [scores[f"role.{role}"]["f"] for role in ROLES[:-1]]
        rows.append([name, *by_role, *(scores["role"][key] for key in "prf"), reported])
    header = ["Step", *(f"F of {role}" for role in ROLES[:-1]), "Precision", "Recall", "F", "The paper's F, its corpus"]
    return table(header, rows)


def _mistakes(gold: Sequence[Record], records: Sequence[Record]) -> str:
    wrong = Counter({pair: n for pair, n in confusion(gold, records).items() if pair[0] != pair[1]})
    commonest = ", ".join(f"{wanted} taken for {found} ({n:,})" for (wanted, found), n in wrong.most_common(4))
    return f"The commonest wrong roles of a gold word, after all four steps: {commonest or 'none'}."


def _correction(gold: Sequence[Record], before: Sequence[Record], after: Sequence[Record]) -> list[object]:
    old, new = (score_records(gold, records)["role"]["f"] for records in (before, after))
    outcomes = Counter(
        (first == wanted, second == wanted)
        for records in zip(gold, before, after, strict=True)
        for wanted, first, second in zip(*(word_roles(records[0], own["spans"]) for own in records), strict=True)
    )
    return [old, new, f"{new - old:+.2f}", outcomes[False, True], outcomes[True, False]]
