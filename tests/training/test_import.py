import json
import re

import pytest
import spacy
from hypothesis import given, settings
from hypothesis import strategies as st
from spacy.tokens import Doc, DocBin, Span

from spacy_atomic_events import AtomicEventsError
from spacy_atomic_events.record.validation import checked
from spacy_atomic_events.training.annotations import read_annotations, read_labels
from spacy_atomic_events.training.brackets import parse_brackets

SPANS = [{"role": "A", "start": 0, "end": 2}, {"role": "Pred", "start": 2, "end": 4}]
EVENT = {"predicate": {"start": 2, "end": 4}, "negated": False, "arguments": SPANS[:1]}
GOOD = {"text": "客人离开了", "spans": SPANS}
FULL = {**GOOD, "words": ["客人", "离开", "了"], "tags": ["NN", "VV", "AS"], "events": [EVENT], "links": []}


def phrases(record):
    return [(span["role"], record["text"][span["start"] : span["end"]]) for span in record["spans"]]


def docs_in(path):
    return list(DocBin().from_disk(path).get_docs(spacy.blank("zh").vocab))


def write_lines(path, *lines, encoding="utf-8"):
    lines = (line if isinstance(line, str) else json.dumps(line) for line in lines)
    path.write_bytes("\r\n".join(lines).encode(encoding))
    return path


@pytest.mark.parametrize(
    ("line", "text", "wanted"),
    [
        ("[客人 A]已经[离开 Pred]了。", "客人已经离开了。", [("A", "客人"), ("Pred", "离开")]),
        (" [他 A] [去 Pred]  [上海\u3000L] , [吧 N]", "他去上海,吧", [("A", "他"), ("Pred", "去"), ("L", "上海")]),
        ("[Tim Cook A] at [9点 T]", "Tim Cook at 9点", [("A", "Tim Cook"), ("T", "9点")]),
        ("[维生素 A P]", "维生素 A", [("P", "维生素 A")]),
        (r"\[注\][附录\[1\] P] a\b", r"[注]附录[1]a\b", [("P", "附录[1]")]),
        ("你好", "你好", []),
    ],
)
def test_brackets(line, text, wanted):
    record = parse_brackets(line)
    assert (record["text"], phrases(record)) == (text, wanted)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("[客人 A][离开 Pred", "no partner"),
        ("[客人 [离开 Pred] A]", "do not nest"),
        ("[客人A]", "a space and a role"),
        ("[客人 Agent]", "a space and a role"),
        ("[]", "a space and a role"),
    ],
)
def test_bad_brackets(tmp_path, line, cause):
    with pytest.raises(AtomicEventsError, match=rf"own\.txt:3: .*{cause}"):
        read_annotations([write_lines(tmp_path / "own.txt", "[他 A][来 Pred]", "", line)])


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ('{"text": "客人', "not JSON"),
        ([1], 'no "text"'),
        ({"text": "客人"}, '"spans" is missing'),
        ({**GOOD, "text": "客人离开\ud83d"}, "surrogate"),
        ({**GOOD, "version": 2}, "Upgrade"),
        ({**GOOD, "spans": [{"role": "A", "start": 3, "end": 9}]}, "no stretch"),
        ({**GOOD, "spans": [{"role": "A", "start": "0", "end": 2}]}, "whole numbers"),
        ({**GOOD, "spans": [{"role": "Agt", "start": 0, "end": 2}]}, "Use A, Pred"),
        ({**GOOD, "spans": [{**SPANS[0], "text": "客"}]}, "hold '客人'"),
        ({**GOOD, "spans": [*SPANS, {"role": "P", "start": 3, "end": 5}]}, "overlap"),
        ({**GOOD, "tags": ["NN"]}, 'no "words"'),
        ({**FULL, "tags": ["NN"]}, "3 words and 1 tags"),
        ({**GOOD, "words": ["客人", "了"]}, "not next"),
        ({**GOOD, "words": ["客人", "离开"]}, "stop before"),
        ({**GOOD, "words": ["客人", "离开了"]}, "inside a word"),
        ({**FULL, "spans": SPANS[:1]}, "not a Pred span"),
        ({**FULL, "events": [{**EVENT, "modality": "maybe"}]}, "Use asserted"),
        ({**FULL, "events": [EVENT, EVENT]}, "two events"),
        ({**FULL, "events": [{**EVENT, "negated": "no"}]}, "true or false"),
        ({**FULL, "links": [{"type": "cause", "source": 0, "target": 1}]}, "count the 1 events"),
    ],
)
def test_bad_records(tmp_path, line, cause):
    with pytest.raises(AtomicEventsError, match=rf"own\.jsonl:2: .*{cause}"):
        read_annotations([write_lines(tmp_path / "own.jsonl", FULL, line)])


JSON = st.recursive(
    st.none() | st.booleans() | st.integers(-1, 6) | st.sampled_from(["", " ", "A", "Pred", "客人", "cause"]),
    lambda inner: (
        st.lists(inner, max_size=3)
        | st.dictionaries(st.sampled_from(["role", "start", "end", "text", "type", "source", *EVENT]), inner)
    ),
    max_leaves=8,
)


@settings(max_examples=150, derandomize=True, deadline=None)
@given(st.sampled_from([*FULL, "clauses", "version"]), JSON)
def test_any_json_in_any_field_is_accepted_or_explained(key, value):
    try:
        record = checked({**FULL, key: value})
    except AtomicEventsError as error:
        assert str(error).endswith(".")
    else:
        assert checked(record) == record


def test_every_bad_line_is_listed_and_nothing_is_written(refusal, tmp_path):
    path = write_lines(tmp_path / "own.txt", "[他 X]", "[他 A][来 Pred]", "他]")
    message = refusal("import", path, "--output", tmp_path / "own.spacy")
    assert [line.split(": ")[0] for line in message.splitlines()[:2]] == [f"{path}:1", f"{path}:3"]
    assert "2 of 3" in message
    assert not (tmp_path / "own.spacy").exists()


@pytest.mark.parametrize("encoding", ["utf-8-sig", "gb18030", "utf-16"])
def test_missing_words_are_cut_at_the_phrases_edges(step, tmp_path, encoding):
    lines = ["[我们的老 A]师今天[买 Pred]了[iPhone  15 P]😀。", "[他们 A][在 Pred][学校 L]"]
    step("import", write_lines(tmp_path / "own.txt", *lines, encoding=encoding), "--output", tmp_path / "own.spacy")
    doc, _ = docs_in(tmp_path / "own.spacy")
    assert doc.text == "我们的老师今天买了iPhone  15😀。"
    assert [span.text for span in doc.spans["atomic_roles"]] == ["我们的老", "买", "iPhone  15"]
    assert (doc[0].text, doc[0].tag_) == ("我们", "PN")
    assert all(token.tag_ for token in doc)


def test_words_without_tags_are_kept_and_tagged(tmp_path):
    words = ["客", "人", "离开", "了"]
    [record] = read_annotations([write_lines(tmp_path / "own.jsonl", {**GOOD, "words": words})])
    assert (record["words"], len(record["tags"]), record["tags"][2]) == (words, 4, "VV")


def test_the_extractors_output_comes_back_as_the_same_graph(step, nlp, tmp_path):
    texts = ["经理昨天没有去上海， 他说他病了。\n  工人在车间修理机器。", "因为下雨，比赛取消了。"]
    records = [doc._.event_graph.to_dict() for doc in nlp.pipe(texts)]
    step("import", write_lines(tmp_path / "out.jsonl", *records), "--output", tmp_path / "own.spacy")
    for record, back in zip(records, read_annotations([tmp_path / "own.spacy"]), strict=True):
        assert record["events"]
        assert back.items() >= checked(record).items()


def test_a_docbin_of_characters_gets_words(tmp_path):
    doc = spacy.blank("zh")("我们明天出发")
    doc.spans["atomic_roles"] = [Span(doc, 0, 2, "A"), Span(doc, 4, 6, "Pred")]
    DocBin(docs=[doc]).to_disk(tmp_path / "own.spacy")
    [record] = read_annotations([tmp_path / "own.spacy"])
    assert record["words"] == ["我们", "明天", "出发"]
    assert "events" not in record


def test_dev_shares_no_text_with_training(step, toy, tmp_path):
    gold = toy / "gold.jsonl"
    step("import", gold, gold, "--output", tmp_path / "train.spacy", "--dev", tmp_path / "dev.spacy")
    train, dev = ([doc.text for doc in docs_in(tmp_path / f"{part}.spacy")] for part in ("train", "dev"))
    assert len(train) + len(dev) == 200 and 35 <= len(dev) <= 45
    assert set(train).isdisjoint(dev)


def test_another_tag_set_is_pointed_out(step, tmp_path, capsys):
    path = write_lines(tmp_path / "own.jsonl", {**FULL, "tags": ["n", "v", "u"]})
    step("import", path, "--output", tmp_path / "own.spacy")
    assert "not the Chinese Treebank's" in capsys.readouterr().err


def test_unusable_files_and_options(refusal, tmp_path):
    output, good = tmp_path / "out.spacy", write_lines(tmp_path / "good.jsonl", GOOD)
    DocBin(docs=[Doc(spacy.blank("zh").vocab, ["你好"])]).to_disk(bare := tmp_path / "bare.spacy")
    assert "document 1: has no doc.spans" in refusal("import", bare, "--output", output)
    assert "overwritten" in refusal("import", bare, "--output", bare)
    assert "not a DocBin" in refusal("import", write_lines(tmp_path / "text.spacy", "你好"), "--output", output)
    assert "No phrase" in refusal("import", write_lines(tmp_path / "raw.txt", "今天下雨了。"), "--output", output)
    assert "absent.txt" in refusal("import", tmp_path / "absent.txt", "--output", output)
    assert "End its name" in refusal("import", good, "--output", tmp_path)
    assert "Annotate more" in refusal("import", good, "--output", output, "--dev", tmp_path / "dev.spacy")
    assert "no encoding" in refusal("import", good, "--output", output, "--encoding", "chinese-ish")


def test_the_docs_examples_are_read(root, tmp_path):
    blocks = re.findall(r"```(?:text|json)\n(.*?)```", (root / "docs/training.md").read_text("utf-8"), re.S)
    records = [read_labels([write_lines(tmp_path / "own.txt", block)])[0][1] for block in blocks]
    roles = [" ".join(part["role"] for part in record.get("spans") or record["slots"]) for record in records]
    assert roles == ["A T Pred P", "机关 对象 金额", "A T L Pred P", "A Pred L"]
