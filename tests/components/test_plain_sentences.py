"""Sentences of the kind that a newcomer types first. None is in the training data."""

import pytest

import spacy_atomic_events


def outline(text):
    """Each event, main or embedded, in the notation of docs/labelling.md."""
    record = next(spacy_atomic_events.extract([text]))
    lines = []
    for event in sorted(record["events"] + record["embedded_events"], key=lambda own: own["predicate"]["start"]):
        flags = ["not"] * event["negated"] + [event["modality"]] * (event["modality"] != "asserted")
        cells = [f"{'R' if 'kind' in own else own['role']}={own['text']}" for own in event["arguments"]]
        lines.append("|".join([event["predicate"]["text"], *flags, *cells]))
    return lines


WHOLE = {
    "记者采访了张三。": "采访|A=记者|P=张三",
    "张三把书送给了李四。": "送|A=张三|P=书|R=李四",
    "小偷被警察抓住了。": "抓住|P=小偷|A=警察",
    "饭我已经吃了。": "吃|P=饭|A=我",
    "妈妈给我买了一件衣服。": "买|A=妈妈|R=我|P=一件衣服",
    "公司没有裁员。": "裁员|not|A=公司",
    "他2010年加入公司，2018年创办了工厂。": "加入|A=他|T=2010年|P=公司 创办|A=他|T=2018年|P=工厂",
    "他昨天看了《我不是医生》。": "看|A=他|T=昨天|P=《我不是医生》",
    "《他没有回家》获得了大奖。": "获得|A=《他没有回家》|P=大奖",
    "球队未能取得参赛资格。": "取得|not|A=球队|P=参赛资格",
    "味道一般。": "一般|A=味道",
    "肉不够新鲜。": "新鲜|not|A=肉",
    "床很舒服，就是空调不太好用。": "舒服|A=床 好用|not|A=空调",
    "汤太咸了。": "咸|A=汤",
    "事故造成3人死亡、5人受伤。": "造成|A=事故 死亡|A=3人 受伤|A=5人",
}


@pytest.mark.parametrize("text", WHOLE)
def test_the_whole_sentence(text):
    assert outline(text) == WHOLE[text].split()


@pytest.mark.parametrize(
    ("text", "start"),
    [
        ("患者3天前无明显诱因出现发热。", "出现|A="),
        ("2007年，他代表法国队参加比赛。", "参加|T=2007年|A=他"),
        ("我找不到这家店。", "找不到|not|"),
        ("昨天在北京被捕的嫌疑人承认了盗窃事实。", "被捕|T=昨天|L=北京|P=嫌疑人"),
        ("昨天在北京被捕的嫌疑人承认了盗窃事实。", "承认|A=昨天在北京被捕的嫌疑人"),
    ],
)
def test_one_of_its_events(text, start):
    assert any(line.startswith(start) for line in outline(text)), outline(text)


def test_two_people_in_one_line_of_a_register():
    born = [
        line
        for line in outline("王刚，男，汉族，1968年5月出生，山东人，赵丽，女，回族，1985年7月出生。")
        if "1985" in line
    ]
    assert born == ["出生|A=赵丽|T=1985年7月"]


def test_a_party_is_marked_in_triples():
    triples = spacy_atomic_events.load()("妈妈给我买了一件衣服。")._.event_graph.triples()
    assert set(triples) == {("妈妈", "买", "一件衣服"), ("妈妈", "买", "party:我")}
