import pytest

from spacy_atomic_events.text.plain import plain_text


@pytest.mark.parametrize(
    ("phrase", "plain"),
    [
        ("参 加", "参加"),
        ("收\r\n购", "收购"),
        ("一家<em>工厂", "一家工厂"),
        ("一家**新**工厂[1]的股权", "一家新工厂的股权"),
        ("一家**工厂", "一家工厂"),
        ("这家[工厂", "这家工厂"),
        ("工厂](http://example.com)的股权", "工厂的股权"),
        ("AT&amp;T", "AT&T"),
        ("New\nYork", "New York"),
        ("20\n24年", "2024年"),
        ("会\u2ec5", "会见"),
        ("收\u200b购", "收购"),
    ],
)
def test_noise_is_left_out(phrase, plain):
    assert plain_text(phrase) == plain


@pytest.mark.parametrize(
    "phrase",
    ["", "工厂", "iPhone 15", "@小明", "http://example.com/a", "#光盘行动#", "a<b", "[2019]3号", "张**", "[吃瓜]"],
)
def test_a_phrase_that_is_plain_or_nothing_else_stays(phrase):
    assert plain_text(phrase) == phrase
