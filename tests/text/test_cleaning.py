"""Each messy text must give the models the units of its tidy form."""

import pytest

DENIAL = "甲公司没有收购乙公司。"
MARKUP = [
    ("甲公司没有<em>收购</em>乙公司。", DENIAL),
    ('<P class="a" id=b>甲公司<a href="/x?a=1&b=2" download>没有</a>收购<o:p></o:p>乙公司。</P>', DENIAL),
    ("甲公司<hit>没有</hit>收购<img src='a.png'/>乙公司。", DENIAL),
    ("甲公司没有&lt;em&gt;收购&lt;/em&gt;乙公司。", DENIAL),
    ("<style>p{}</style>甲公司没有<!-- 广告 -->收购<script>a<b</script>乙公司。", DENIAL),
    ("甲公司&#27809;&#x6709;&nbsp;收购乙公司。", DENIAL),
    ("AT&amp;T说&ldquo;好&rdquo;", "AT&T说“好”"),
    ("市长视察了工厂<br/>工人提出了建议", "市长视察了工厂。工人提出了建议"),
    ("<li>他来了，</li>\n<li>她走了</li>", "他来了，\n她走了"),
    ("甲公司**没有**收购乙公司。", DENIAL),
    ("甲公司 **没有** 收购 <b>乙公司</b>。", DENIAL),
    ("**甲公司*没有*收购**__乙公司__。", DENIAL),
    ("甲公司`没有`收购[乙公司](https://example.com/a_(b))![图](a.png)。", DENIAL),
    ("> 甲公司没有\n> 收购乙公司。", DENIAL),
    ("## 公司新闻动态速递\n他来了。\n---\n| 甲 | 乙 |\n|--|--|", "公司新闻动态速递\n他来了。甲\n乙"),
    ("公司收购了工厂[1]。", "公司收购了工厂。"),
    ("甲公司[注 1]没有［2-4］收购<sup>5</sup>乙公司[6,7][来源请求]。[^a]", DENIAL),
    ("公司收购了工厂①，随后停产²。", "公司收购了工厂，随后停产。"),
    ("【#快讯#】公司发布了新产品（https://example.com/a）[笑cry]。", "公司发布了新产品。"),
    ("我昨天见了@小明", "我昨天见了X"),
    ("我吃了火锅[吃瓜]", "我吃了火锅"),
    ("甲公司没有[doge]收购(╯°□°）╯︵ ┻━┻乙公司O(∩_∩)O~。^_^ T_T :)", DENIAL),
    ("#城市新闻#市长昨天视察了工厂", "市长昨天视察了工厂"),
    ("市长视察了工厂 #城市 #新闻", "市长视察了工厂"),
    ("我参加了#光盘行动#", "我参加了X"),
    ("回复@小明:我昨天去了北京//@小红:他没去上海", "我昨天去了北京。他没去上海"),
    ("@小明 我去了北京 @小红 @tom_1", "我去了北京"),
    ("@小明去了北京", "小明去了北京"),
    ("我和@小明 去了北京", "我和X去了北京"),
    ("公司发布了新产品 http://example.com/a?id=1", "公司发布了新产品"),
    ("https://example.com/a 市长视察了工厂www.example.com。", "市长视察了工厂。"),
    ("我打开了 http://example.com/a?id=1", "我打开了X"),
    ("www.example.com 发布了公告", "X发布了公告"),
    ("市\u2ed3会\u2ec5了\u2f2f\u2f08。", "市长会见了工人。"),
    ("他去了北京．她去了上海．", "他去了北京。她去了上海。"),
    ("他去了上海．马克．吐温来了．", "他去了上海。马克·吐温来了。"),
]
SPACES = [
    *(
        (f"警方抓获嫌疑人{gap}学校发布通知", "警方抓获嫌疑人，学校发布通知")
        for gap in (" ", "\u3000", "\t", "  ", "&nbsp;")
    ),
    ("我没去北京 他去了上海", "我没去北京，他去了上海"),
    ("服务好 环境好 味道也不错", "服务好，环境好，味道也不错"),
    ("他加入了公司 2018年创办了工厂", "他加入了公司，2018年创办了工厂"),
    ("收入增长20% 利润却下降了", "收入增长20%，利润却下降了"),
    ("他 昨 天 没 有 参 加 会 议 。", "他昨天没有参加会议。"),
    ("他 来 了\u3000她 走 了", "他来了，她走了"),
    ("中国人民银行 昨天 发布 了 报告", "中国人民银行昨天发布了报告"),
    ("研究员 介绍 新产品", "研究员介绍新产品"),
    ("公司将于 2024 年 6 月份发布 iPhone 手机", "公司将于2024年6月份发布iPhone手机"),
    ("甲公司并未 收购乙公司 的股权", "甲公司并未收购乙公司的股权"),
    ("他看了《北京欢迎你 上海再见》", "他看了《北京欢迎你上海再见》"),
    ("\u3000\u3000他来了， 她走了 ", "他来了，她走了"),
]
WRAPPED = [
    "甲公司并未\n收购乙公司。",
    "甲公司并未\r\n收购乙公司。",
    "公司昨天宣布\n收购了一家位于上海的工厂。",
    "警方在北京抓\n获了嫌疑人。",
    "公告显示，甲公司没有\n收购乙公司，并计划明年\n出售两家工厂。",
    "蓝海集团昨天发布公告称，公司已经在20\n24年完成了对星河科技全部股权的收购\n。",
    "一、蓝海集团昨天发布公告称，公司已经完成对\n星河科技的收购。",
]
APART = [
    "公司简介\n本公司成立于2001年。",
    "会议通知\n明天开会。",
    "市长视察了工厂\n工人提出了建议。",
    "警方抓获嫌疑人\n学校发布通知\n公司宣布裁员",
    "蓝海集团宣布收购星河科技全部股权\n蓝海集团昨天发布公告，称已经完成对星河科技的收购。",
    "会议决定，明年完成以下工作\n一、收购工厂\n二、出售土地\n（三）招聘工人。",
    "时间：明天上午九点整\n地点：北京。",
    "甲公司并未\n\n收购乙公司。",
    "他说：“我明天去北京。”\n她笑了。",
]
NOT_MARKUP = [
    "已知a<b且c>d",
    "3*4和5*6都是偶数",
    "面积是30米²。",
    "体积是长*宽*高",
    "*ST康美和*ST凯迪停牌",
    "张**和李**拨打了138****1234",
    "【公告】公司停牌",
    "根据国发[2019]3号和[12]号文件",
    "请写信给li_ming@example.com",
    "1#楼和2#楼用C#和F#管理",
    "他唱了<Yesterday>",
    "好吃~~便宜~~下次再来~~",
    "增长率(%)和气温(°C)在(0,1)之间",
    "R&D;部门在10:30开会",
    "马克．吐温长了三．五厘米。",
    "他用了<script>标签",
]


@pytest.mark.parametrize(("messy", "tidy"), MARKUP + SPACES)
def test_messy_text_reads_as_its_tidy_form(reads, messy, tidy):
    assert reads(messy) == reads(tidy, cleans=False)


@pytest.mark.parametrize("text", WRAPPED)
def test_wrapped_lines_are_joined(reads, text):
    assert reads(text) == reads("".join(text.splitlines()), cleans=False)


@pytest.mark.parametrize("text", APART + NOT_MARKUP)
def test_headings_items_and_lookalikes_stay_as_they_are(reads, text):
    assert reads(text) == reads(text, cleans=False)


def test_a_wrap_between_latin_words_is_a_space(reads):
    assert reads("公告显示，他去了New\nYork的工厂。") == reads("公告显示，他去了New York的工厂。")


@pytest.mark.parametrize(
    ("text", "units"),
    [
        ("没<b>有</b>&#21435;[1]", ["没", "有", "&#21435;"]),
        ("他来了 \t她走了", ["他", "来", "了", " \t", "她", "走", "了"]),
        ("@小明 去了", ["@小明", "去", "了"]),
        ("访问http://a.cn/b。", ["访", "问", "http://a.cn/b"]),
    ],
)
def test_units_point_into_the_text_as_given(reader, text, units):
    passage = reader.read(text)
    assert [text[start:end] for start, end in zip(passage.starts, passage.ends, strict=True)] == units


def test_only_a_reader_that_cleans_says_so_in_its_state(reader, reads):
    state = reader.to_state()
    assert type(reader)(**state).cleans
    earlier = type(reader)(state["folding"], state["splits"])
    assert not earlier.reads_like(reader) and "cleans" not in earlier.to_state()
    assert earlier.read("他看了《我不是医生》").whole is None
    assert len(reads("甲公司并未\n收购乙公司。", cleans=False)) == 2
