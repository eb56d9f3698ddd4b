"""Alter one array or header value of a model file at a time, and use whatever is not refused.

    python altering.py CASES TAGGER FILE...

It is a program of its own, so that a segmentation fault ends only it. It prints each case before trying it, and
then the outcome. CASES is how many to draw for each file; the TAGGER file gives the stages that one lacks.
"""

import io
import json
import random
import sys
import warnings
from copy import deepcopy
from dataclasses import replace
from functools import reduce
from operator import getitem
from pathlib import Path

import numpy as np

from spacy_atomic_events import AtomicEventsError
from spacy_atomic_events.analysis import Source, Stages, analyse
from spacy_atomic_events.clauses.svm import ClauseSVM
from spacy_atomic_events.completion import complete
from spacy_atomic_events.encoder.loading import encoder_from_state
from spacy_atomic_events.event_model import EventModel
from spacy_atomic_events.roles.hierarchical.hmm import HierarchicalHMM
from spacy_atomic_events.roles.hybrid_hmm import HybridHMM
from spacy_atomic_events.slots.model import SlotModel
from spacy_atomic_events.stored.weights import load_weights, read_weights
from spacy_atomic_events.text.reader import Reader
from spacy_atomic_events.text.texts import Texts

TEXTS = [
    "因为邻居卖了旧的椅子，所以老师没有去市场。地图被护士借走了！",
    "白帆集团去年以12亿元收购了远山工厂，又买了渔网",
]
DELETED = object()


def one_value(array, value):
    array = array.copy()
    array.flat[array.size // 2 : array.size // 2 + 1] = value
    return array


def extreme(array, end):
    return getattr({"f": np.finfo, "b": lambda _: np.iinfo("u1")}.get(array.dtype.kind, np.iinfo)(array.dtype), end)


OF_ARRAYS = {
    "deleted": lambda a: DELETED,
    "shortened": lambda a: a[:-1],
    "halved": lambda a: a[: len(a) // 2],
    "narrowed": lambda a: a[..., :-1],
    "emptied": lambda a: a[:0],
    "doubled": lambda a: np.concatenate([a, a]),
    "flattened": lambda a: a.ravel(),
    "given an axis": lambda a: a[None],
    "transposed": lambda a: a.T.copy(),
    "by columns": np.asfortranarray,
    "reversed": lambda a: a[::-1],
    "zeroed": np.zeros_like,
    "a scalar": lambda a: np.zeros((), a.dtype),
    "big-endian": lambda a: a.astype(a.dtype.newbyteorder(">")),
    **{f"as {name}": lambda a, name=name: a.astype(name) for name in ("f2", "f4", "f8", "i1", "i8", "u4", "S1")},
    "with NaN": lambda a: one_value(a, np.array(np.nan).astype(a.dtype)),
    "with infinity": lambda a: one_value(a, np.array(np.inf).astype(a.dtype)),
    "with its largest": lambda a: one_value(a, extreme(a, "max")),
    "with its smallest": lambda a: one_value(a, extreme(a, "min")),
    "one too high": lambda a: one_value(a, np.array(a.max(initial=0) + 1.0).astype(a.dtype)),
}
VALUES = (DELETED, None, True, False, 0, -1, 1, 3, 32, 0.5, 1e5, 1e300, float("nan"), "", "x", "\ud800", [], [1], {})
OF_VALUES = {"deleted" if own is DELETED else f"set to {own!a}": lambda _, own=own: own for own in VALUES}
OF_LISTS = {"reversed": lambda own: own[::-1], "doubled": lambda own: own * 2}


def cases(arrays, value, path=()):
    """(an array's name or a path in the header, what is done, the function that does it)"""
    yield from ((name, *way) for name in arrays for way in OF_ARRAYS.items())
    if path:
        yield from ((path, *way) for way in (OF_VALUES | (OF_LISTS if isinstance(value, list) else {})).items())
    if isinstance(value, dict | list):
        is_table = isinstance(value, dict) or value and isinstance(value[0], dict)
        for key in value if isinstance(value, dict) else range(len(value) if is_table else min(1, len(value))):
            yield from cases((), value[key], (*path, key))


def altered(arrays, header, where, alter):
    arrays, header = dict(arrays), deepcopy(header)
    owner, key = (arrays, where) if isinstance(where, str) else (reduce(getitem, where[:-1], header), where[-1])
    with np.errstate(all="ignore"):
        owner[key] = alter(owner[key])
    if owner[key] is DELETED:
        del owner[key]
    np.savez(file := io.BytesIO(), **arrays, **{"header.json": np.frombuffer(json.dumps(header).encode(), np.uint8)})
    return file.getvalue()


def stages_with(kind, state, intact, role_model):
    """`intact` is a tagger's state."""
    for encoder in (state, state.get("encoder") or {}):
        encoder.pop("digest", None)  # or an intact encoder that is already loaded would stand in
    if kind == "atomic event tagger":
        events = EventModel.from_state(state, role_model)
        return Stages(events, events.encoder or encoder_from_state(intact["encoder"]))
    if kind == "bundled event model":
        state |= {"reader": intact["reader"], "encoder": intact["encoder"] if state["encoder_weight"] else None}
        return Stages(EventModel.from_state(state, role_model), encoder_from_state(intact["encoder"]))
    events = EventModel.from_state(intact, role_model)
    if kind == "adapter":
        return Stages(replace(events, encoder=encoder_from_state(state)))
    events = replace(events, reader=Reader(**state["reader"]))
    if kind == "role extractor":
        return Stages(events, slots=SlotModel.from_state(state))
    encoder = state["encoder"] and encoder_from_state(state["encoder"])
    if kind == "clause splitter":
        return Stages(events, splitter=(ClauseSVM(**state["clauses"]), encoder))
    return Stages(events, encoder)


def use(stages):
    for record in analyse(Source.read(Texts(TEXTS), stages.events.reader), stages):
        complete(record, None)
        json.dumps(record, allow_nan=False, ensure_ascii=False).encode()
        for span in record["spans"] + record.get("slots", []):
            assert span["text"] == record["text"][span["start"] : span["end"]] != ""


def main(count, tagger, *files):
    warnings.filterwarnings("ignore", "overflow encountered in exp")  # a confidence of 0
    intact = read_weights("atomic event tagger", Path(tagger))
    for file in files:
        arrays = dict(np.load(file))
        header = json.loads(arrays.pop("header.json").tobytes())
        kind, is_hierarchical = header["kind"], header["state"].get("roles", {}).get("kind") == "hierarchical"
        role_model = HierarchicalHMM(merge=["A", "P"], flatten=30) if is_hierarchical else HybridHMM()
        use(stages_with(kind, read_weights(kind, Path(file)), intact, role_model))
        every = list(cases(arrays, header))
        for where, how, alter in random.Random(0).sample(every, min(int(count), len(every))):
            print(file, where, how, end=": ", flush=True)
            try:
                stages = stages_with(
                    kind, load_weights(kind, altered(arrays, header, where, alter)), intact, role_model
                )
            except AtomicEventsError:
                print("refused")
            else:
                use(stages)
                print("harmless")


if __name__ == "__main__":
    main(*sys.argv[1:])
