import io

import pytest
from hypothesis import given, seed, settings
from hypothesis import strategies as st

from spacy_atomic_events.errors import AtomicEventsError
from spacy_atomic_events.io.readers import lines
from spacy_atomic_events.io.readers.lines import find_fault, read_lines

SIMPLIFIED = ["他没去北京", "学校", "下雨了。", "公司昨天在上海发布了iPhone配件，售价99元。"]
TRADITIONAL = ["他沒去臺北", "許先生成功了", "下雨了。", "公司昨天在高雄發表了iPhone配件，售價99元。"]


class Trickle(io.BytesIO):
    """A pipe that hands over three bytes at a time, so that blocks end inside characters and line ends."""

    def read1(self, size=-1):
        return super().read1(3)


def read(data, encoding=None, stream=io.BytesIO):
    return list(read_lines(stream(data), encoding))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "gbk"])
@pytest.mark.parametrize("text", SIMPLIFIED + TRADITIONAL)
def test_one_short_line_is_enough(text, encoding):
    assert read(f"{text}\n".encode(encoding)) == [text]


@pytest.mark.parametrize("text", TRADITIONAL)
def test_big5(text):
    assert read(text.encode("cp950")) == [text]


@pytest.mark.parametrize("text", ["café", "Привет, мир", "Γειά σου", "👩‍🔬", "plain ASCII"])
def test_utf8_without_chinese_is_not_taken_for_gbk(text):
    assert read(text.encode()) == [text]


def test_gb18030_with_a_mark_and_four_byte_characters():
    assert read("\ufeff𠮷先生来了😀".encode("gb18030")) == ["𠮷先生来了😀"]


@pytest.mark.parametrize("encoding", ["gbk", "cp950", "utf-8"])
def test_chinese_may_begin_far_into_the_file(encoding):
    assert read(b"id 1\n" * 40_000 + "他今天去了北京。".encode(encoding))[-2:] == ["id 1", "他今天去了北京。"]


def test_an_ambiguous_file_is_refused_with_both_readings():
    with pytest.raises(AtomicEventsError, match=r"--encoding gb18030 \(扳\) or --encoding big5 \(.\)"):
        read("扳".encode("gbk"))
    assert read("扳".encode("gbk"), "gb18030") == ["扳"]


@pytest.mark.parametrize("text, encoding", [("今日は天気がいいですね。", "shift_jis"), ("Привет, мир", "cp1251")])
def test_another_code_page_needs_its_name(text, encoding):
    with pytest.raises(AtomicEventsError, match="--encoding"):
        read(text.encode(encoding))
    assert read(text.encode(encoding), encoding) == [text]


@pytest.mark.parametrize(
    "written", ["\ufeff你好".encode("utf-16-be"), "你好".encode("utf-16"), "你好".encode("utf-16-le")]
)
def test_utf16_by_name_takes_either_byte_order(written):
    assert read(written, "utf-16") == ["你好"]


@pytest.mark.parametrize("data", [bytes(200), bytes(range(256)) * 9, b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\1\0"])
def test_binary(data):
    with pytest.raises(AtomicEventsError, match="binary file"):
        read(data)


@pytest.mark.parametrize("encoding", ["utf-8", "gbk"])
@pytest.mark.parametrize("text", ["他昨天没有去北京。", "He did not go to Beijing."])
def test_a_stray_byte_spoils_only_its_line(text, encoding):
    good = f"{text}\n".encode(encoding)
    first, bad, last = read(good + b"caf\xe9 \n" + good)
    assert first == last == text
    assert "--encoding" in find_fault(bad)


def test_an_endless_line_is_dropped(monkeypatch):
    monkeypatch.setattr(lines, "MAX_LINE", 10)
    first, long, last = read(b"a\n" + b"x" * 100 + b"\nb", stream=Trickle)
    assert (first, last) == ("a", "b")
    assert len(long) < 10 and "more than 10 characters" in find_fault(long)


@seed(0)
@settings(max_examples=60, deadline=None, database=None)
@given(
    st.lists(st.text(st.characters(codec="utf-8", exclude_characters="\r\n\ufeff")), min_size=1),
    st.sampled_from(["\n", "\r\n", "\r"]),
    st.sampled_from(["utf-8-sig", "utf-16"]),
)
def test_lines_do_not_depend_on_where_blocks_end(texts, line_end, encoding):
    data = "".join(text + line_end for text in texts).encode(encoding)
    assert read(data, stream=Trickle) == read(data) == texts


@pytest.mark.parametrize("encoding", [None, "gbk", "gb18030", "cp936"])
@pytest.mark.parametrize("price", ["100€。", "€5", "€"])
def test_the_euro_of_windows_gbk(encoding, price):
    data = b"\x80".join(part.encode("gbk") for part in f"公司支付了{price}".split("€"))
    assert read(data, encoding) == read(data + b"\n", encoding, Trickle) == [f"公司支付了{price}"]
