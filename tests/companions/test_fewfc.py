import json
from collections import Counter

import pytest
import srsly

from spacy_atomic_events.training import fewfc


def event(kind, *mentions):
    return {"type": kind, "mentions": [{"role": role, "span": [start, start + 1]} for role, start in mentions]}


def test_a_text_gets_the_distinct_spans_of_its_acquisitions(tmp_path):
    events = [
        event("收购", ("sub-org", 0), ("trigger", 1), ("obj-org", 3)),
        event("收购", ("sub-org", 0), ("obj-org", 5)),
        event("投资", ("obj-org", 9)),
    ]
    lines = [{"content": f"{name}收购乙和丙", "events": events} for name in "子丑寅卯辰巳午未申酉戌"]
    lines.append({"content": "甲投资丁", "events": events[2:]})
    (tmp_path / "fewfc").mkdir()
    for name in fewfc.FILES:
        (tmp_path / "fewfc" / name).write_text("\n".join(map(json.dumps, lines)))
    records, others = fewfc.read_records(tmp_path)
    assert (len(records), len(others)) == (22, 2)
    assert [[slot["start"] for slot in frame["slots"]] for frame in records[0]["frames"]] == [[0, 3], [0, 5]]
    fewfc.main(["convert", str(tmp_path), str(tmp_path / "corpus")])
    train, dev = (list(srsly.read_jsonl(tmp_path / "corpus" / f"roles-{name}.jsonl")) for name in ("train", "dev"))
    assert (len(train), [record["text"][0] for record in dev]) == (18, list("子戌子戌"))
    assert [(slot["role"], slot["start"]) for slot in dev[0]["slots"]] == [
        ("buyer", 0),
        ("acquired", 3),
        ("acquired", 5),
    ]


def test_near_duplicates_and_their_twins_are_one_group():
    first, second = "蓝海集团昨天宣布收购星河科技", "交易价格约为三亿元人民币"
    assert fewfc.groups_of([first, "远山控股收购了南方电器", second, first + "。", "好"]) == [0, 1, 2, 0, 3]
    assert fewfc.groups_of([first, "远山控股收购了南方电器", second, first + second]) == [0, 1, 0, 0]


def test_a_missing_corpus_is_explained(tmp_path):
    with pytest.raises(SystemExit, match="train_trans.json is missing"):
        fewfc.main(["convert", str(tmp_path), str(tmp_path)])


def test_the_real_corpus(corpora):
    records, _ = fewfc.read_records(corpora)
    assert len(records) == 1104
    roles = Counter(slot["role"] for record in records for slot in record["slots"])
    assert roles == {"buyer": 1023, "acquired": 1117, "rate": 400, "amount": 345}
    folds = dict(zip((record["text"] for record in records), fewfc.folds_of(records), strict=True))
    assert all(folds[one] == folds[other] for one in folds for other in folds if one in other)
