"""Titles and a dictionary's names are one piece."""

import pickle

import numpy as np
import pytest

from spacy_atomic_events.errors import AtomicEventsError
from spacy_atomic_events.text.dictionary import Dictionary


def pieces(passage):
    return [] if passage.whole is None else [passage.text[start:end] for start, end in passage.whole]


@pytest.mark.parametrize(
    ("text", "titles"),
    [
        ("他昨天看了《我不是医生》。", ["《我不是医生》"]),
        (
            "<b>他</b>读了《关于《快跑！他来了》的通知》和〈你好。再见〉",
            ["《关于《快跑！他来了》的通知》", "〈你好。再见〉"],
        ),
        ("公告显示，他看了《我不\n是医生》。", ["《我不\n是医生》"]),
        ("a<b且c>d，《没有结尾", []),
    ],
)
def test_a_title_is_one_piece(reader, text, titles):
    passage = reader.read(text)
    assert pieces(passage) == titles and len(passage.sentences) == 2


def test_a_long_sentence_is_not_cut_inside_a_title(reader):
    passage = reader.read("他" * 250 + "《你好，我的朋友们》" + "他" * 20)
    assert passage.sentences.tolist() == [0, 250, 280]


def test_parts_carry_the_text_and_their_own_pieces(reader):
    parts = list(reader.read("他看了《我不是医生》。" * 1000).parts())
    assert len(parts) > 1
    assert all(pieces(part) == ["《我不是医生》"] * (len(part.sentences) - 1) for part in parts)


@pytest.mark.parametrize(
    ("names", "text", "found"),
    [
        (["饿了么"], "餓了<b>麼</b>收购了工厂", ["餓了<b>麼"]),
        (["会畅", "会畅通讯", "通讯收购"], "会畅通讯收购了会畅", ["会畅通讯", "会畅"]),
        (["TCL科技", "360"], "ABC科技、ｔｃｌ科技和361、360", ["ｔｃｌ科技", "360"]),
        (["Apple Store"], "他去了apple store和Apple Park", ["apple store"]),
        (["北京大学"], "他去了北京\n\n大学放假了", []),
        (["医生", "他看"], "他看了《我不是医生》", ["他看", "《我不是医生》"]),
        (["😀"], "他来了😀", []),
    ],
)
def test_the_longest_name_matches(reader, names, text, found):
    dictionary = Dictionary.of(names)
    assert pieces(reader.read(text, dictionary=dictionary)) == found
    assert pieces(reader.read(text, dictionary=pickle.loads(pickle.dumps(dictionary)))) == found


def test_a_name_holds_its_sentence_together_and_merges_with_given_pieces(reader):
    passage = reader.read("他看了快跑！兄弟第二季", whole=np.array([[6, 11]]), dictionary=Dictionary.of(["快跑！兄弟"]))
    assert pieces(passage) == ["快跑！兄弟第二季"] and len(passage.sentences) == 2


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-32", "gbk", "big5"])
def test_a_file_in_jiebas_format(tmp_path, encoding):
    path = tmp_path / "names.txt"
    path.write_bytes("台中\r\n\r\n中信 5\r\n大同公司\t3\tnt\r\nEdu Trust nz\r\n吐槽 3 v\r\n明天 0\r\n".encode(encoding))
    assert set(Dictionary.of(path).names) == {"台中", "中信", "大同公司", "Edu Trust"}


@pytest.mark.parametrize(("data", "message"), [(b"\n", "is empty"), (b"PK\3\4\0\0\xff", "Save it as UTF-8")])
def test_a_bad_file_is_refused(tmp_path, data, message):
    (tmp_path / "names.txt").write_bytes(data)
    with pytest.raises(AtomicEventsError, match=message):
        Dictionary.of(tmp_path / "names.txt")


@pytest.mark.parametrize(("source", "message"), [("饿了么", "list of names"), (3, "not int"), (["甲", None], "None")])
def test_a_bad_source_is_refused(source, message):
    with pytest.raises(AtomicEventsError, match=message):
        Dictionary.of(source)
