import pytest

from spacy_atomic_events.views.drawing.sentences import split_sentences


@pytest.mark.parametrize(
    ("marked", "events", "links", "expected"),
    [
        ("", [], [], []),
        (" \n\u3000", [], [], []),
        ("天亮了，鸡叫了。起床吧！好", [], [], ["天亮了，鸡叫了。", "起床吧！", "好"]),
        ("标题\r\n\r\n正文。", [], [], ["标题", "正文。"]),
        ("她问：“走吗？”没人回答。", [], [], ["她问：“走吗？”", "没人回答。"]),
        ("涨了3.5倍。", [], [], ["涨了3.5倍。"]),
        ("{A 他}{Pred 读}{P 《快跑！兔子》}。", ["1 A0 P2"], [], ["他读《快跑！兔子》。"]),
        ("{A 他}\n{Pred 来}了。", ["1 A0"], [], ["他\n来了。"]),
        ("{Pred 下雨}了！{Pred 回家}。", ["0", "1"], [("cause", 0, 1)], ["下雨了！回家。"]),
    ],
)
def test_sentences(record, marked, events, links, expected):
    assert [sentence.text.strip() for sentence in split_sentences(record(marked, events, links))] == expected


def test_a_half_width_full_stop_ends_a_sentence_where_a_clause_ends(record):
    made = record("涨了3.5倍. 真多.", clauses=[{"start": 0, "end": 8}, {"start": 8, "end": 11}])
    assert [sentence.text for sentence in split_sentences(made)] == ["涨了3.5倍. ", "真多."]


def test_events_keep_their_indices_in_the_record(report):
    assert [list(sentence.events) for sentence in split_sentences(report)] == [[], [0, 1], [2, 3], [4, 5], [6]]


def test_the_record_s_own_sentences_are_used(record):
    made = record("他说\n好。再见 走吧", sentences=[{"start": 0, "end": 7}, {"start": 8, "end": 10}])
    assert [sentence.text for sentence in split_sentences(made)] == ["他说\n好。再见 ", "走吧"]


def test_runs_cover_the_text(record):
    (sentence,) = split_sentences(record("😀{A 她}{Pred 请}了{P 我}。", ["1 A0 P2"]))
    assert list(sentence.runs()) == [("😀", None), ("她", "A"), ("请", "Pred"), ("了", None), ("我", "P"), ("。", None)]
