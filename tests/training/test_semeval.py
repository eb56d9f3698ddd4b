import hashlib
import shutil

import pytest

from spacy_atomic_events import AtomicEventsError
from spacy_atomic_events.training.corpus import write_jsonl
from spacy_atomic_events.training.semeval import read_conll, splits

GOLD_SHA256 = {
    "train": "be7815cc97df9c5616ccb4605dd57e37caccd5b796c52a2420587a36a9d2bd36",
    "dev": "f6d64604d51d2c5f58ff4d906e804fa4fc19ba1ce6a54c2dc0f36813e06a302b",
}


def test_the_gold_is_the_one_that_every_figure_was_measured_on(corpora, tmp_path):
    for part in ("test", "validation"):  # without upstream's train/, which the published figures did not use
        shutil.copytree(corpora / "semeval2016" / part, tmp_path / "semeval2016" / part)
    for (name, checksum), records in zip(GOLD_SHA256.items(), splits(tmp_path), strict=True):
        write_jsonl(records, tmp_path / name)
        assert hashlib.sha256((tmp_path / name).read_bytes()).hexdigest() == checksum


def test_a_word_with_two_heads_serves_two_events(tmp_path):
    rows = [
        (1, "妈妈", "NN", 3, "Agt"),
        (2, "没", "AD", 3, "mNeg"),
        (3, "让", "VV", 0, "Root"),
        (4, "弟弟", "NN", 3, "Datv"),
        (4, "弟弟", "NN", 5, "Agt"),
        (5, "养", "VV", 3, "ePurp"),
        (6, "小", "JJ", 7, "Desc"),
        (7, "猫", "NN", 5, "Pat"),
    ]
    path = tmp_path / "one.conll"
    path.write_text("".join(f"{n}\t{w}\t{w}\t{t}\t{t}\t_\t{h}\t{d}\t_\t_\r\n" for n, w, t, h, d in rows), "utf-8-sig")
    [record] = read_conll(path)
    assert record["roles"] == ["A", "N", "Pred", "P", "Pred", "P", "P"]
    assert [
        (event["negated"], [(own["role"], record["text"][own["start"] : own["end"]]) for own in event["arguments"]])
        for event in record["events"]
    ] == [(True, [("A", "妈妈"), ("P", "弟弟")]), (False, [("A", "弟弟"), ("P", "小猫")])]
    assert record["links"] == [{"type": "purpose", "source": 0, "target": 1}]


def test_the_rest_of_a_whole_validation_file_is_left_unused(toy_corpora, conll_writer):
    before = splits(toy_corpora)
    conll_writer(toy_corpora / "semeval2016/validation/news.valid.conll", 534, "dev news")
    assert splits(toy_corpora) == before


def test_upstreams_train_files_are_added_less_what_is_in_dev(toy_corpora, conll_writer):
    train, dev = splits(toy_corpora)
    new = list(read_conll(conll_writer(toy_corpora / "semeval2016/train/news.train.conll", 1, "new")))
    conll_writer(toy_corpora / "semeval2016/train/text.train.conll", 5, "dev text")
    assert splits(toy_corpora) == (train + new, dev)


def test_a_short_validation_file_is_refused(toy_corpora, conll_writer):
    conll_writer(toy_corpora / "semeval2016/validation/text.valid.conll", 9, 0)
    with pytest.raises(AtomicEventsError, match="has 9 sentences"):
        splits(toy_corpora)


@pytest.mark.parametrize("row", ["2 来 来 VV", "2\t来\t来\tVV\tVV\t_\t7\tRoot", "5\t来\t来\tVV\tVV\t_\t0\tRoot"])
def test_a_malformed_row_is_named(tmp_path, row):
    (tmp_path / "bad.conll").write_text(f"1\t他\t他\tPN\tPN\t_\t2\tAgt\n{row}\n", "utf-8")
    with pytest.raises(AtomicEventsError, match=r"bad\.conll:2: "):
        list(read_conll(tmp_path / "bad.conll"))


def test_missing_corpora_say_how_to_get_them(refusal, tmp_path):
    assert "spacy project assets" in refusal("convert", tmp_path, tmp_path / "corpus")
