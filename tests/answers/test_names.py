import pytest


def names_of(record, phrase):
    """Of the last argument with that text."""
    return [a for e in record["events"] for a in e["arguments"] if a["text"] == phrase][-1].get("names")


@pytest.mark.parametrize(
    ("phrase", "mentions", "expected"),
    [
        ("张三、李四和王五", {"person": "张三 李四 王五"}, ["张三", "李四", "王五"]),
        ("张三、李四和王五", {}, ["张三", "李四", "王五"]),
        ("赵立诚、孙小梅等5人", {"person": "赵立诚"}, ["赵立诚", "孙小梅"]),
        ("蓝海集团董事长赵立诚先生", {"body": "蓝海集团"}, ["赵立诚"]),
        ("法国作家让·杜瓦尔", {"place": "法国"}, ["让·杜瓦尔"]),
        ("蓝海科技(600123)", {"body": "蓝海"}, ["蓝海科技"]),
        ("*ST蓝海", {"body": "蓝海"}, ["*ST蓝海"]),
        ("杭州蓝海科技股份有限公司", {"place": "杭州", "body": "蓝海"}, ["杭州蓝海科技股份有限公司"]),
        ("杭州蓝海科技股份有限公司", {"body": "科技股份有限公司"}, ["杭州蓝海科技股份有限公司"]),
        ("全资子公司蓝海（上海）贸易有限公司", {}, ["蓝海（上海）贸易有限公司"]),
        ("宁波远山投资合伙企业（有限合伙）", {}, ["宁波远山投资合伙企业（有限合伙）"]),
        ("蓝海集团及其子公司", {"body": "蓝海集团"}, ["蓝海集团"]),
        ("蓝海集团与远山集团合资的星河公司", {"body": "蓝海集团 远山集团 星河公司"}, ["星河公司"]),
        ("藍海集團", {}, ["藍海集團"]),
        ("云南省大理市", {"place": "云南省 大理市"}, ["云南省大理市"]),
        ("法国的杜瓦尔、英国的史密斯", {"place": "法国 英国", "person": "杜瓦尔 史密斯"}, ["杜瓦尔", "史密斯"]),
        ("南溪县委、县政府", {"body": "南溪县委"}, ["南溪县委"]),
        ("埃及和阿尔及利亚", {"place": "埃及 阿尔及利亚"}, ["埃及", "阿尔及利亚"]),
        ("蓝海集团、远山化工等上市公司", {"body": "蓝海集团 远山化工"}, ["蓝海集团", "远山化工"]),
        ("蓝海集团与南溪县政府", {"body": "蓝海集团", "place": "南溪县"}, ["蓝海集团", "南溪县政府"]),
        ("甲级球队青岛澜骏", {"place": "青岛"}, ["青岛澜骏"]),
        ("挪威队", {"place": "挪威"}, ["挪威队"]),
        ("南方大学物理系", {"body": "南方大学"}, ["南方大学物理系"]),
        ("国王查理五世", {"person": "查理"}, ["查理五世"]),
        ("《远山周刊》", {"body": "远山周刊"}, ["远山周刊"]),
        ("美国、日本市场", {"place": "美国 日本"}, None),
        ("青岛居民", {"place": "青岛"}, None),
        ("蓝海集团董事长", {"body": "蓝海集团"}, None),
        ("蓝海集团的股东", {"body": "蓝海集团"}, None),
        ("昆明一家工厂", {"place": "昆明"}, None),
        ("张三和李四的律师", {"person": "张三 李四"}, None),
        *(
            (phrase, {}, None)
            for phrase in ("一家保险公司", "上市公司", "当地医院", "高管", "周末", "黄金", "先进科技")
        ),
    ],
)
def test_bare_names(answered, phrase, mentions, expected):
    assert names_of(answered(f"昨天{phrase}到场了。", f"到场|A={phrase}", **mentions), phrase) == expected


@pytest.mark.parametrize(
    ("phrase", "places", "expected"),
    [
        ("挪威北部", "挪威", ["挪威"]),
        ("挪威南部城市克里斯蒂安桑", "挪威", ["克里斯蒂安桑"]),
        ("栖鹭山上", "", ["栖鹭山"]),
        ("318国道", "", ["318国道"]),
        ("高速公路上", "", None),
        ("附近医院", "", None),
        ("城市北部", "", None),
    ],
)
def test_places(answered, phrase, places, expected):
    assert names_of(answered(f"他住在{phrase}。", f"住|L={phrase}", place=places), phrase) == expected


def test_a_declared_short_form_gives_the_full_name(answered):
    text = "杭州蓝海科技有限公司（以下简称“蓝海”或“公司”）起诉了远山集团。蓝海胜诉。公司获得赔偿。"
    record = answered(text, "起诉|A=杭州~）|P=远山集团", "胜诉|A=。{蓝海}", "获得|A=。{公司}")
    assert names_of(record, "蓝海") == names_of(record, "公司") == ["杭州蓝海科技有限公司"]


@pytest.mark.parametrize(
    ("text", "lines", "stand_in", "expected"),
    [
        ("陈明创办了工厂。他退休了。", ["创办|A=陈明", "退休|A=他"], "他", ["陈明"]),
        ("陈明聘用了赵立诚。他退休了。", ["聘用|A=陈明|P=赵立诚", "退休|A=他"], "他", ["陈明"]),
        ("陈明聘用了孙小梅女士。她退休了。", ["聘用|A=陈明|P=孙小梅女士", "退休|A=她"], "她", None),
        ("陈明和赵立诚创办了工厂。他退休了。", ["创办|A=陈明和赵立诚", "退休|A=他"], "他", None),
        ("陈明报了警。一名男子逃走了。他受了伤。", ["报|A=陈明", "逃走|A=一名男子", "受|A=他"], "他", None),
        ("陈明批评了他。", ["批评|A=陈明|P=他"], "他", None),
        ("他认识陈明。", ["认识|A=他|P=陈明"], "他", None),
        (
            "蓝海集团公告，远山集团违约，公司已起诉。",
            ["公告|A=蓝海集团", "违约|A=远山集团", "起诉|A=公司"],
            "公司",
            ["蓝海集团"],
        ),
        ("蓝海集团亏损了。该公司裁员了。", ["亏损|A=蓝海集团", "裁员|A=该公司"], "该公司", ["蓝海集团"]),
        ("蓝海集团收购了远山集团。该公司成立于去年。", ["收购|A=蓝海集团|P=远山集团", "成立|P=该公司"], "该公司", None),
        ("蓝海集团收购了一家工厂。该公司位于郊区。", ["收购|A=蓝海集团|P=一家工厂", "位于|A=该公司"], "该公司", None),
        ("蓝海集团起诉了远山银行。该行否认了。", ["起诉|A=蓝海集团|P=远山银行", "否认|A=该行"], "该行", ["远山银行"]),
        (
            "蓝海集团起诉了远山银行。双方和解了。",
            ["起诉|A=蓝海集团|P=远山银行", "和解|A=双方"],
            "双方",
            ["蓝海集团", "远山银行"],
        ),
        ("蓝海集团起诉了供应商。双方和解了。", ["起诉|A=蓝海集团|P=供应商", "和解|A=双方"], "双方", None),
    ],
)
def test_stand_ins(answered, text, lines, stand_in, expected):
    people = " ".join(name for name in ("陈明", "赵立诚", "孙小梅") if name in text)
    assert names_of(answered(text, *lines, person=people), stand_in) == expected


def test_refers_to_is_the_earlier_mention(answered):
    record = answered("去年陈明创办了工厂。他退休了。", "创办|A=陈明", "退休|A=他", person="陈明")
    assert record["events"][1]["arguments"][0]["refers_to"] == {"start": 2, "end": 4, "text": "陈明"}
    assert "refers_to" not in record["events"][0]["arguments"][0]


def test_an_embedded_event_has_names(answered):
    record = answered("陈明创办的工厂倒闭了。", "创办|A=陈明|P=工厂", "倒闭|A=陈明~工厂", person="陈明")
    assert record["embedded_events"][0]["arguments"][0]["names"] == ["陈明"]
    assert names_of(record, "陈明创办的工厂") is None
