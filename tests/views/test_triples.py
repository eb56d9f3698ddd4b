import pytest

from spacy_atomic_events.labels import MODALITIES
from spacy_atomic_events.views.triples import Triple, triples


@pytest.mark.parametrize(
    ("marked", "events", "expected"),
    [
        ("{A 他}{Pred 去}了{P 北京}", ["1 A0 P2"], [("他", "去", "北京")]),
        ("{A 他}没{Pred 去}{P 北京}", ["1 A0 P2 not"], [("他", "not:去", "北京")]),
        ("{A 他}将{Pred 去}{P 北京}", ["1 A0 P2 future"], [("他", "future:去", "北京")]),
        ("{A 他}可能不{Pred 来}", ["1 A0 not possible"], [("他", "not:possible:来", "")]),
        ("{P 门}被{Pred 撞开}了", ["1 P0"], [("", "撞开", "门")]),
        ("{T 昨夜}{Pred 下雨}了", ["1 T0"], [("", "下雨", "")]),
        ("{A 她}{Pred 送}{P 我}{P 一本书}", ["1 A0 P2 P3"], [("她", "送", "我"), ("她", "送", "一本书")]),
        ("{A 她}{Pred 请}{P 我}{Pred 唱歌}", ["1 A0 P2", "3 A2"], [("她", "请", "我"), ("我", "唱歌", "")]),
        ("", [], []),
    ],
)
def test_triples(record, marked, events, expected):
    assert triples(record(marked, events)) == expected


def test_fields_have_names(short):
    assert triples(short) == [Triple(subject="他", predicate="not:去", object="北京")]


def test_no_two_kinds_of_event_give_the_same_triple(record):
    events = [f"1 A0 {modality} {negation}" for modality in MODALITIES for negation in ("", "not")]
    assert len(set(triples(record("{A 他}{Pred 来}", events)))) == len(events)


def test_a_party_is_marked_and_embedded_events_come_on_request(full):
    assert [triple.object for triple in triples(full)[:2]] == ["party:银行", "300万元"]
    assert triples(full, embedded=True) == [*triples(full), ("", "被捕", "商人王明")]


def test_markup_and_wraps_are_no_part_of_a_triple(record):
    made = record("{A 老\n王}{Pred 参 加}{P 开<em>幕</em>式}", ["1 A0 P2"])
    assert triples(made) == [("老王", "参加", "开幕式")]
