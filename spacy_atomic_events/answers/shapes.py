"""What the names of bodies and places look like, in folded text."""

import re

from .dictionary import look_up
from .folding import any_of, words

PERSON, BODY, PLACE = "person", "body", "place"
LONGEST_NAME = 40

LEGAL_FORMS = ("有限公司", "有限责任公司", "股份公司", "合伙企业", "合伙)", "株式会社")
BODY_SUFFIXES = LEGAL_FORMS + tuple(
    words(
        "公司 集团 银行 分行 支行 大学 学院 中学 小学 学校 医院 法院 检察院 研究院 研究所 事务所 交易所 派出所 委员会 "
        "协会 学会 基金会 政府 局 支队 大队 中队 总队 电视台 出版社 日报 晚报 时报 中心 厂 煤矿 俱乐部 中院 高院"
    )
)
# These end a company's short name, and many a common noun too.
TRADES = tuple(
    words(
        "旅游 教育 健康 建设 发展 材料 机械 农业 牧业 纸业 铝业 铜业 锂业 高科 精密 数码 电工 电机 生态 新材 石化 水泥 "
        "资产 城投 金投 互联 眼科 零售 财险 期货 租赁 农牧 服饰 家居 装备 重装 动力 化学 智造 数据 娱乐 影视 环境 燃气 "
        "水务 科技 股份 控股 实业 证券 药业 制药 医药 电子 电器 电气 电力 能源 传媒 影业 地产 置业 汽车 航空 资本 投资 "
        "信托 保险 人寿 基金 重工 化工 矿业 钢铁 通讯 通信 网络 软件 生物 环保 食品 乳业 酒业 物流 国际 光电 智能 信息 "
        "医疗 文化 机电 电缆 纺织 物业 酒店 商业 金融 矿产 船舶 造船 城建"
    )
)
PLACE_SUFFIXES = tuple(
    words("省 市 县 区 镇 乡 村 州 岛 机场 基地 广场 车站 大桥 隧道 国道 高速 公路 大街 帝国 王国 共和国")
)
LANDMARKS = frozenset(PLACE_SUFFIXES) | words(
    "山 河 湖 江 湾 港 桥 路 巷 城 府 邦 郡 旗 宫 海峡 沙漠 盆地 高地 平原 高原 大陆 大道 大厦 公园 "
    "水库 社区 街道 路口 铁路"
)
NO_PART_OF_A_NAME = re.compile("[的之一某该等各多两、,]|周边|道路")

# The rest of a name that was cut short: 蓝海 + (北京)科技有限公司, 蓝海 + 集团, 蓝海银行 + 珠海分行.
_LETTER = r"(?:(?![的与及和向对为在于将拟等是被把已或以持从由称了其该]|股东|子公司|旗下|控制|收购|下属|全资)[一-鿿a-z])"
REST_OF_BODY = re.compile(
    rf"(?:(?:{_LETTER}|\({_LETTER}{{2,4}}\)){{0,14}}?(?:有限(?:责任)?公司|合伙企业|株式会社)|(?:集团|银行|大学|学院)+)?"
    rf"(?:{_LETTER}{{0,7}}(?:分行|支行|分公司))?(?:\((?:有限|普通|特殊普通)合伙\))?"
)
HAS_REST_OF_BODY = re.compile("公司|合伙|会社|集团|银行|分行|支行|大学|学院")

# What stands before a body's name and is no part of it.
_BEFORE_BODY = re.compile(
    r"[^一-鿿a-z0-9*()&·\-. ]|[的与]|(?<!埃)及|(?<=[诉告行请]人|[原被]告)[一二三四五](?!.?公司)|"
    r"(?<=公司|集团|银行|股份|科技)和|\d[日年月]|\(\d{6}[.a-z]*\)|该[省市县区镇]|\(今|"
    + any_of(
        "子公司 孙公司 母公司 上市公司 参股公司 关联公司 标的公司 本公司 股东 旗下 下属 控制人 行动人 关联方 对方 被告 "
        "原告 被告人 申请人 上诉人 执行人 担保人 第三人 债权人 债务人 供应商 制造商 运营商 开发商 生产商 巨头 收购 "
        "持有 位于 名为"
    )
)
# What a phrase that is no name begins with, or is made of.
_UNNAMED = re.compile(
    r"[该这那此本其各每两几另我你他她]|.*某|.*[政格结大全时布骗当]局$|\d|.*?一[家个所间些批处名]|.*?[\d多数两三四五六七八九十][余多]?[家个所间名]|"
    + any_of(
        "上述 前述 相关 有关 部分 所有 许多 很多 不少 多数 当地 附近 国内 国外 境内 境外 海外 目前 公司 同一 任何 全资 "
        "大型 小型 知名"
    )
)
_COMMON = re.compile(
    any_of(
        frozenset(BODY_SUFFIXES + TRADES) - {"合伙)"}
        | words(
            "科学 联合会 国会 "
            "国家 队 卫生 社 报 统治 军事 诈骗 盗窃 贩毒 恐怖 走私 政治 社保 净 公募 私募 证 上市 标的 目标 合资 参股 "
            "关联 项目 母 子 孙 分 总 新 原 大 小 跨国 民营 国有 私人 私立 公立 外资 商业 贷款 中央 地方 省 市 县 区 "
            "镇 乡 人民 中级 高级 基层 一审 二审 消防 交警 公安 专职 特勤 指挥 急救 管理 资产 金融 担保 租赁 物业 建筑 "
            "运输 房 互联网 高 技术 创业 初创 唱片 电影 经纪 制作 出版 教育 广告 咨询 石油 铁路 贸易 行业 利益 犯罪 "
            "审计 会计师 律师 联邦 殖民 对外 股权 限售 流通 回购 质押 持有 普通 发行 增持 减持 风险 战略 长期 计划 "
            "累计 实际 固定 个人 社交 传统 有限 责任 工 当 电视"
        )
    )
    + "+"
)
_DIVISION = re.compile(r"[一-鿿]{2,6}?(?:省|自治区|地区|市|县|州)(?:[一-鿿]{1,6}?[市县区镇乡村]){0,4}")
_NO_PLACE = re.compile(
    "^[全本我]|^[东南西北中]部..|[部口]城市|[省市县区][和及与]|[的该这那各某个]|一[家处座带条]|[东南西北中]部行?[省地]|(?:[城超上股楼夜集门]|(?<![成昌])都)市$|[地山灾小郊城市辖景园厂矿]区$"
)


def is_proper(name: str) -> bool:
    """蓝海公司, but not 一家公司 or 保险公司."""
    return len(name) > 1 and not _UNNAMED.match(name) and not _COMMON.fullmatch(name)


def is_no_place(name: str) -> bool:
    return bool(_NO_PLACE.search(name))


def is_division(name: str) -> bool:
    """四川省汶川县."""
    return bool(_DIVISION.fullmatch(name)) and not is_no_place(name) and look_up(name)[0] != "word"


def body_start(text: str, floor: int, end: int) -> int:
    """Where a body's name that ends at `end` begins."""
    start = floor
    for match in _BEFORE_BODY.finditer(text, floor, end - 2):
        start = match.end()
    closing = text.rfind(")", start, end - 1)
    if closing >= 0:
        opening = text.rfind("(", start + 1, closing)
        if opening < 0 or closing - opening > 5:
            start = closing + 1
    opening = text.rfind("(", start, end)
    return opening + 1 if opening >= 0 and text.find(")", opening, end) < 0 else start
