"""The default model on sentences written for these tests: whether an event happened, and who takes part."""

import pytest

from spacy_atomic_events import extract


def events(text):
    return next(extract([text]))["events"]


def event(text, verb):
    found = [own for own in events(text) if verb in own["predicate"]["text"]]
    assert found, f"no event {verb} among {[own['predicate']['text'] for own in events(text)]}"
    return found[-1]


def outline(text):
    return [
        (
            own["negated"],
            own["modality"],
            len(own["predicate"]["text"]),
            [(a["role"], a["start"]) for a in own["arguments"]],
        )
        for own in events(text)
    ]


@pytest.mark.parametrize(
    ("text", "verb", "modality"),
    [
        ("甲公司已收购乙公司。", "收购", "asserted"),
        ("甲公司将收购乙公司。", "收购", "future"),
        ("甲公司计划收购乙公司。", "收购", "intended"),
        ("甲公司拟收购乙公司。", "收购", "intended"),
        ("甲公司可能收购乙公司。", "收购", "possible"),
        ("甲公司必须收购乙公司。", "收购", "required"),
        ("如果甲公司收购乙公司，股价就会上涨。", "收购", "conditional"),
        ("甲公司收购乙公司了吗？", "收购", "question"),
        ("他将行李放进了车里。", "放", "asserted"),
        ("该公司发布了新产品。", "发布", "asserted"),
        ("董事会批准了这项计划。", "批准", "asserted"),
        ("他跑得很快，赢了比赛。", "赢", "asserted"),
        ("新机场即将投入使用。", "投入", "future"),
        ("我们明天去上海。", "去", "future"),
        ("总理将访问法国并出席峰会。", "出席", "future"),
        ("公司宣布将关闭三家门店。", "宣布", "asserted"),
        ("公司宣布将关闭三家门店。", "关闭", "future"),
        ("我想买一台新电脑。", "买", "intended"),
        ("她打算明年出国。", "出国", "intended"),
        ("为了赶上火车，他起得很早。", "赶", "intended"),
        ("乘客应该系好安全带。", "系", "required"),
        ("法院要求被告赔偿损失。", "赔偿", "required"),
        ("法院要求被告赔偿损失。", "要求", "asserted"),
        ("请关好门窗。", "关", "required"),
        ("他也许忘了这件事。", "忘", "possible"),
        ("油价可能会继续下跌。", "下跌", "possible"),
        ("今年的产量有望超过去年。", "超过", "possible"),
        ("一旦发生火灾，大家就从这里撤离。", "发生", "conditional"),
        ("只要你同意，我们就签合同。", "签", "conditional"),
        ("谁拿走了我的书？", "拿", "question"),
        ("你吃饭了吗", "吃", "question"),
        ("目前还不清楚他是否参加比赛。", "参加", "question"),
        ("他问：“你去哪儿？”", "问", "asserted"),
    ],
)
def test_modality(text, verb, modality):
    assert event(text, verb)["modality"] == modality


@pytest.mark.parametrize(
    ("text", "verb", "negated"),
    [
        ("他没去北京", "去", True),
        ("我不喜欢这部电影。", "喜欢", True),
        ("事故未造成人员伤亡。", "造成", True),
        ("双方尚未签署协议。", "签署", True),
        ("公司没有收购这家工厂。", "收购", True),
        ("居民无法使用自来水。", "使用", True),
        ("别碰那个开关！", "碰", True),
        ("他不得不卖掉房子。", "卖", False),
        ("不少人参加了会议。", "参加", False),
        ("公司未来将扩大产能。", "扩大", False),
        ("他没有钱。", "没有", False),
        ("不久他就离开了家乡。", "离开", False),
        ("他不但会唱歌，还会写诗。", "唱", False),
        ("他不抽烟，只喝茶。", "喝", False),
    ],
)
def test_negation(text, verb, negated):
    assert event(text, verb)["negated"] is negated


@pytest.mark.parametrize(
    ("text", "verb", "wanted"),
    [
        ("弟弟把花瓶打碎了。", "打", {"A": "弟弟", "P": "花瓶"}),
        ("张三被警方逮捕。", "逮捕", {"A": "警方", "P": "张三"}),
        ("我昨天被老板批评了。", "批评", {"A": "老板", "P": "我"}),
        ("被告赔偿了损失。", "赔偿", {"A": "被告", "P": "损失"}),
        ("小偷被警察抓住了。", "抓", {"A": "警察", "P": "小偷"}),
        ("这本书是老师写的。", "写", {"A": "老师", "P": "这本书"}),
        ("甲公司计划收购乙公司。", "收购", {"A": "甲公司", "P": "乙公司"}),
        ("我们希望你参加会议。", "参加", {"A": "你", "P": "会议"}),
        ("经理派小王去上海。", "派", {"A": "经理", "P": "小王"}),
        ("经理派小王去上海。", "去", {"A": "小王", "L": "上海"}),
        ("苹果公司2024年9月10日发布了iPhone 16。", "发布", {"A": "苹果公司", "T": "2024年9月10日", "P": "iPhone 16"}),
        ("Google收购了YouTube。", "收购", {"A": "Google", "P": "YouTube"}),
        ("我打开了https://example.com/a?b=1。", "打开", {"A": "我", "P": "https://example.com/a?b=1"}),
        ("哈哈哈我刚买了新手机😀😀", "买", {"A": "我", "P": "新手机"}),
    ],
)
def test_arguments(text, verb, wanted):
    assert wanted.items() <= {(own["role"], own["text"]) for own in event(text, verb)["arguments"]}


def test_a_subject_is_carried_over_and_marked():
    (agent,) = [own for own in event("妈妈走进厨房，打开了冰箱。", "打开")["arguments"] if own["role"] == "A"]
    assert (agent["text"], agent["inferred"]) == ("妈妈", True)
    (agent,) = [own for own in event("妈妈走进厨房，爸爸打开了冰箱。", "打开")["arguments"] if own["role"] == "A"]
    assert agent["text"] == "爸爸" and "inferred" not in agent


@pytest.mark.parametrize(
    ("text", "kind", "source", "target"),
    [
        ("他说公司卖掉了工厂。", "content", "说", "卖"),
        ("因为下雨，所以比赛取消了。", "cause", "下", "取消"),
        ("如果你来，我就走。", "condition", "来", "走"),
        ("为了学习汉语，他来到了中国。", "purpose", "来", "学习"),
        ("虽然他很累，但是他完成了工作。", "contrast", "累", "完成"),
    ],
)
def test_links(text, kind, source, target):
    record = next(extract([text]))
    names = [own["predicate"]["text"] for own in record["events"]]
    assert any(
        link["type"] == kind and source in names[link["source"]] and target in names[link["target"]]
        for link in record["links"]
    )


@pytest.mark.parametrize(
    "variant",
    [
        "記者說：「這家銀行2023年沒有賣出ABC公司，後來也不會賣。」",
        '记者说:"这家银行2023年没有卖出ABC公司,后来也不会卖."',
        "记者说：“这家银行２０２３年没有卖出ＡＢＣ公司，后来也不会卖。”",
    ],
)
def test_script_and_width_change_nothing(variant):
    assert outline(variant) == outline("记者说：“这家银行2023年没有卖出ABC公司，后来也不会卖。”") != []


def test_a_decomposed_accent_stays_with_its_letter():
    for name in ("Ren\u00e9e Zo\u00eb", "Rene\u0301e Zoe\u0308"):
        assert [own["text"] for own in event(f"他们采访了{name}。", "采访")["arguments"]] == ["他们", name]


def test_no_phrase_ends_in_a_comma_or_an_opening_bracket(paper_nlp):
    doc = paper_nlp("大会（第三届，上海）、展览（春季）和论坛，吸引了企业、学校、（部分）媒体！")
    assert doc.spans["atomic_roles"]
    assert not [span for span in doc.spans["atomic_roles"] if span.text[-1] in "（，、！" or span.text[0] in "），、"]


def test_a_final_full_stop_changes_nothing():
    assert events("市民昨天在广场观看了演出") == events("市民昨天在广场观看了演出。") != []
