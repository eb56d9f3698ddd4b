"""Every field of a record reaches the Doc, and stays right through what spaCy does to it. No model runs here."""

import copy
import datetime
import json
import pickle
import random

import pytest
import spacy
from spacy.tokens import Doc, DocBin, Span

from spacy_atomic_events import AtomicEventsError
from spacy_atomic_events.components import extensions, storage
from spacy_atomic_events.components.shown import show_spans, shown_spans
from spacy_atomic_events.record.defaults import with_defaults
from spacy_atomic_events.record.notation import record_of

ROLES, CLAUSES, SLOTS = extensions.ROLES_KEY, extensions.CLAUSES_KEY, extensions.SLOTS_KEY
VOCAB = spacy.blank("zh").vocab
LOAN = (
    "昨天 被捕 的 商人 因 欠款 向 银行 借 了 300万 元 。",
    ["被捕|T=昨天|P=商人", "借|A=昨天被捕的商人|C=欠款|R=银行|P=300万元"],
    [],
)
CLAIM = (
    "王明 说 他 没有 去 北京 。",
    ["说|A=王明|content>去", "去|not|A=他|P=北京"],
    [("王明", "person"), ("北京", "place")],
)
TRIP = "王明 昨天 到 了 上海 。", ["到|A=王明|T=昨天|P=上海"], [("王明", "person")]


def labels(*sentences):
    text = "".join(words for words, _, _ in sentences).replace(" ", "")
    record = {"version": 1, "text": text, "sentences": [], "mentions": []}
    at = 0
    for words, lines, names in sentences:
        own = words.replace(" ", "")
        part = record_of(" " * at + own, lines)
        before = len(record.get("events", ()))
        part["links"] = [link | {end: link[end] + before for end in ("source", "target")} for link in part["links"]]
        for key in ("spans", "events", "embedded_events", "links"):
            record[key] = record.get(key, []) + part[key]
        for name, kind in names:
            record["mentions"].append(
                {"start": (start := at + own.index(name)), "end": start + len(name), "type": kind}
            )
        record["sentences"].append({"start": at, "end": (at := at + len(own))})
    return with_defaults(record | {"clauses": copy.deepcopy(record["sentences"])})


def annotated(*sentences):
    words = [word for sentence in sentences for word in sentence[0].split()]
    doc = Doc(VOCAB, words, [False] * len(words))
    storage.write_record(doc, labels(*sentences))
    show_spans(doc, ROLES)
    show_spans(doc, CLAUSES)
    return doc


def shown(doc, key=ROLES):
    return [(span.text, span.label_) for span in doc.spans[key]]


def through_json(doc):
    return Doc(VOCAB).from_json(json.loads(json.dumps(doc.to_json(underscore=["event_data"]))))


COPIES = [
    lambda doc: Doc(VOCAB).from_bytes(doc.to_bytes()),
    lambda doc: next(DocBin().from_bytes(DocBin(docs=[doc], store_user_data=True).to_bytes()).get_docs(VOCAB)),
    Doc.copy,
    lambda doc: Doc.from_docs([doc]),
    through_json,
]


@pytest.mark.parametrize("copied", COPIES)
def test_all_that_was_written_is_read_from_a_copy(copied):
    doc = annotated(LOAN, CLAIM, TRIP)
    storage.write_slots(doc, [(11, 13, "lender")])
    doc._.event_date, doc[2]._.atomic_role = datetime.date(2025, 1, 8), "T"
    other = copied(doc)
    slots = [{"role": "lender", "start": 11, "end": 13, "text": "银行"}]
    assert storage.read_record(other) == labels(LOAN, CLAIM, TRIP) | {"slots": slots}
    assert [token._.atomic_role for token in other][:5] == ["A", "A", "T", "A", "N"]
    assert other._.event_date == "2025-01-08"
    assert shown(other) == shown(doc) and ("借", "Pred") in shown(other)


def test_an_event_that_crosses_sentences_is_kept():
    doc, record = annotated(LOAN, CLAIM), labels(LOAN, CLAIM)
    record["links"].append({"type": "cause", "source": 0, "target": 2})
    storage.write_record(doc, record)
    assert storage.read_record(doc) == record
    record = labels(LOAN, CLAIM)
    record["events"][1]["arguments"].append(record["events"][0]["arguments"][0])
    storage.write_record(doc, record)
    assert storage.read_record(doc) == record


def test_sentences_cut_out_and_joined_in_any_order():
    doc = annotated(LOAN, CLAIM, TRIP)
    parts = [span.as_doc(copy_user_data=True) for span in doc._.event_graph.sentences]
    pool = [*zip(parts, (LOAN, CLAIM, TRIP), strict=True), (annotated(TRIP), TRIP), (annotated(CLAIM), CLAIM)]
    rng = random.Random(0)
    for _ in range(40):
        docs, sentences = zip(*rng.choices(pool, k=rng.randint(1, 4)), strict=True)
        assert storage.read_record(Doc.from_docs(docs, ensure_whitespace=False)) == labels(*sentences)
        assert Doc.from_docs(docs)._.event_graph.triples() == [t for d in docs for t in d._.event_graph.triples()]


def test_every_slice_keeps_just_what_lies_in_it():
    doc, record = annotated(LOAN, CLAIM), labels(LOAN, CLAIM)
    for start in range(len(doc)):
        for end in range(start + 1, len(doc) + 1):
            span = doc[start:end]

            def within(parts, span=span):
                return [p["text"] for p in parts if span.start_char <= p["start"] and p["end"] <= span.end_char]

            part = storage.read_record(span.as_doc(copy_user_data=True))
            for key in ("events", "embedded_events"):
                assert [[p["text"] for p in e["arguments"] + e["circumstances"]] for e in part[key]] == [
                    within(e["arguments"] + e["circumstances"]) for e in record[key] if within([e["predicate"]])
                ]
            for key in ("spans", "mentions"):
                assert [span.text[p["start"] : p["end"]] for p in part[key]] == within(record[key])
            assert "".join(span.text[p["start"] : p["end"]] for p in part["sentences"]) == span.text


def test_part_of_a_sentence_joined_to_other_text():
    part = annotated(CLAIM)[2:].as_doc(copy_user_data=True)
    for other in (annotated(TRIP), Doc(VOCAB, ["今天", "天气", "好"], [False] * 3)):
        joined = Doc.from_docs([other, part], ensure_whitespace=False)
        assert joined._.event_graph.triples() == [*other._.event_graph.triples(), ("他", "not:去", "北京")]


def test_the_graph_s_attributes():
    graph = annotated(LOAN)._.event_graph
    (event,), (embedded,) = graph.events, graph.embedded_events
    assert [(a.span.text, a.kind) for a in event.arguments[1:]] == [("银行", "party"), ("300万元", None)]
    assert [span.text for span in event.patients] == ["银行", "300万元"]
    assert [(part.type, part.span.text) for part in event.circumstances] == [("cause", "欠款")]
    assert (embedded.predicate.text, embedded.patients[0].text) == ("被捕", "商人")
    assert graph.triples() == [("昨天被捕的商人", "借", "party:银行"), ("昨天被捕的商人", "借", "300万元")]
    assert graph.triples(embedded=True) == [*graph.triples(), ("", "被捕", "商人")]


def test_later_stages_run_when_the_graph_is_read():
    doc = annotated(TRIP, CLAIM)
    assert doc._.event_graph.events[0].arguments[1].time is None
    doc._.event_date = "2025-01-08"
    arrived, _, went = doc._.event_graph.events
    assert arrived.arguments[1].time == {"from": "2025-01-07", "to": "2025-01-07"}
    assert (arrived.happened, went.happened, went.source.span.text) == (True, False, "王明")
    assert (went.arguments[0].names, went.arguments[0].refers_to.text) == (("王明",), "王明")
    assert len(set(doc._.event_graph.events)) == 3
    assert "mentions" not in doc._.event_graph.to_dict()


@pytest.mark.parametrize("copied", [copy.deepcopy, lambda graph: pickle.loads(pickle.dumps(graph))])
def test_a_graph_is_copied_after_its_events_were_read(copied):
    graph = annotated(CLAIM)._.event_graph
    assert len(graph.events) == 2
    assert copied(graph).to_dict() == graph.to_dict()


def test_a_token_that_cuts_across_phrases_changes_no_characters():
    doc = Doc(VOCAB, ["经理派", "小王"], [False] * 2, heads=[0, 0], deps=["ROOT", "dobj"])
    storage.write_record(doc, record_of(doc.text, ["派|A=经理|P=小王"]))
    (event,) = doc._.event_graph.to_dict()["events"]
    assert [argument["head"]["text"] for argument in event["arguments"]] == ["经理", "小王"]
    assert doc._.event_graph.triples() == [("经理", "派", "小王")]


def test_white_space_has_no_role_and_a_new_graph_replaces_roles():
    doc = Doc(VOCAB, ["老", "\n", "王", "来"], [False] * 4)
    storage.write_record(doc, record_of(doc.text, ["来|A=老\n王"]))
    assert [token._.atomic_role for token in doc] == ["A", "N", "A", "Pred"]
    doc[0]._.atomic_role = "P"
    assert doc[0]._.atomic_role == "P"
    storage.write_record(doc, record_of(doc.text, ["来|A=王"]))
    assert [token._.atomic_role for token in doc] == ["N", "N", "A", "Pred"]


@pytest.mark.parametrize("value", ["2025-01-08", datetime.date(2025, 1, 8), datetime.datetime(2025, 1, 8, 9, 30)])
def test_the_date_follows_slices_and_agreeing_joins(value):
    doc, other = annotated(LOAN, TRIP), annotated(CLAIM)
    doc._.event_date = value
    assert doc._.event_date == doc[13:].as_doc(copy_user_data=True)._.event_date == "2025-01-08"
    for day, joined in ((None, None), ("2020-02-02", None), (value, "2025-01-08")):
        other._.event_date = day
        assert Doc.from_docs([doc, other])._.event_date == Doc.from_docs([other, doc])._.event_date == joined
    with pytest.raises(AtomicEventsError):
        doc._.event_date = "soon"
    assert doc._.event_date == "2025-01-08"
    doc._.event_date = None
    assert doc._.event_date is None


def test_event_data_of_another_text_or_release():
    data = annotated(CLAIM)._.event_data
    for value, message in ((data, "another text"), ({"format": 3}, "Upgrade"), ([], "not a Doc's")):
        with pytest.raises(AtomicEventsError, match=message):
            annotated(TRIP)._.event_data = value


def retokenise(doc):
    """As many tokens as before, in other places."""
    with doc.retokenize() as retokenizer:
        retokenizer.merge(doc[0:2])
        retokenizer.split(doc[7], ["银", "行"], heads=[(doc[7], 0), (doc[7], 0)])


@pytest.mark.parametrize("read_first", [False, True])
@pytest.mark.parametrize("copied", COPIES)
def test_span_groups_follow_retokenising(copied, read_first):
    doc, wanted = annotated(LOAN), shown(annotated(LOAN))
    if read_first:
        assert shown(doc) == wanted
    retokenise(doc)
    assert shown(doc) == wanted
    with doc.retokenize() as retokenizer:
        retokenizer.merge(doc[-3:-1])
    doc = copied(doc)
    assert shown(doc) == wanted and shown(doc, CLAUSES) == [(doc.text, "")]
    assert doc._.event_graph.events
    with doc.retokenize() as retokenizer:
        retokenizer.merge(doc[0:3])
    assert shown(doc) == shown(copied(doc)) == wanted


def test_a_span_widened_by_a_merge_narrows_again_on_a_split():
    doc = annotated(TRIP)
    with doc.retokenize() as retokenizer:
        retokenizer.merge(doc[2:4])
    assert ("到了", "Pred") in shown(doc)
    with doc.retokenize() as retokenizer:
        retokenizer.split(doc[2], ["到", "了"], heads=[(doc[2], 0), (doc[2], 0)])
    assert shown(doc) == shown(annotated(TRIP))


def test_the_user_s_own_spans_win():
    doc = annotated(LOAN)
    doc.spans[ROLES] = [Span(doc, 3, 4, "P", kb_id="Q1", span_id="x")]
    doc.spans[CLAUSES].append(doc[4:6])
    doc.spans[CLAUSES].attrs["by"] = "me"
    retokenise(doc)
    assert [(s.text, s.label_, s.kb_id_, s.id_) for s in doc.spans[ROLES]] == [("商人", "P", "Q1", "x")]
    assert shown(doc, CLAUSES) == [(doc.text, ""), ("因欠款", "")] and doc.spans[CLAUSES].attrs == {"by": "me"}
    assert [part["start"] for part in shown_spans(doc, ROLES)] == [5]
    del doc.spans[ROLES]
    assert list(doc.spans) == list(doc.copy().spans) == [CLAUSES]


def test_spans_shown_from_given_parts_or_after_user_data_is_dropped():
    doc = annotated(LOAN)
    show_spans(doc, SLOTS, parts := [{"role": "lender", "start": 11, "end": 13}])
    doc.user_data.clear()
    assert shown_spans(doc, SLOTS) == parts
    assert shown(doc, SLOTS) == [("银行", "lender")] and ("借", "Pred") in shown(doc)
    assert "银行" in repr(doc.spans)
