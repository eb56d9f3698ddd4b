"""What names look like, and the words that stand around them. All of it is matched against folded text."""

import re

from .folding import any_of, words

PERSON, BODY, PLACE = "person", "body", "place"
LONGEST_NAME = 40

LEGAL_FORMS = words("有限公司 有限责任公司 股份公司 合伙企业 (有限合伙) (普通合伙) (特殊普通合伙) 株式会社")
BODY_SUFFIXES = LEGAL_FORMS | words(
    "公司 集团 银行 分行 支行 大学 学院 中学 小学 学校 医院 法院 检察院 研究院 研究所 事务所 交易所 派出所 委员会 协会 "
    "学会 基金会 政府 公安局 管理局 分局 支队 大队 中队 总队 电视台 出版社 日报 晚报 时报"
)
# These end a company's short name, and many a common noun too.
TRADES = words(
    "科技 股份 控股 实业 证券 药业 制药 医药 电子 电器 电气 电力 能源 传媒 影业 地产 置业 汽车 航空 资本 投资 信托 "
    "保险 人寿 基金 重工 化工 矿业 钢铁 通讯 通信 网络 软件 生物 环保 食品 乳业 酒业 物流 国际 光电 智能 信息 医疗 "
    "文化"
)
PLACE_SUFFIXES = words("省 市 县 区 镇 乡 村 州 自治区")


def ending(listed: str | frozenset[str]) -> re.Pattern[str]:
    return re.compile(any_of(listed) + "$")


BODY_END = ending(BODY_SUFFIXES)
LEGAL_END = ending(LEGAL_FORMS)
TRADE_END = ending(TRADES)
# The rest of a name that was cut short: 蓝海 + (北京)科技有限公司, 蓝海 + 集团, 蓝海银行 + 珠海分行.
_LETTER = (
    r"(?:(?![的与及向对为在于将拟等是被把已或以持从由称了其该]|股东|子公司|旗下|控制|收购|下属|全资|和)[一-鿿a-z])"
)
REST_OF_BODY = re.compile(
    rf"(?:(?:{_LETTER}|\({_LETTER}{{2,4}}\)){{0,14}}?(?:有限(?:责任)?公司|合伙企业|株式会社)|(?:集团|银行|大学|学院)+)?"
    rf"(?:{_LETTER}{{0,7}}(?:分行|支行|分公司))?(?:\((?:有限|普通|特殊普通)合伙\))?"
)

_RELATIVES = (
    "父亲 母亲 妻子 丈夫 儿子 女儿 哥哥 弟弟 姐姐 妹妹 祖父 祖母 其父 其母 其子 其妻 其兄 其弟 长子 次子 女友 男友"
)
TITLES = words(
    "先生 女士 小姐 夫人 同志 教授 博士 院士 医生 律师 老师 导演 将军 准将 少将 中将 上将 上校 总统 总理 首相 主席 "
    "书记 部长 省长 市长 县长 局长 校长 院长 主任 经理 总经理 总裁 董事长 爵士 神父 法师 大师 本人"
)
PEOPLE = ending(
    TITLES - {"本人"}
    | words(_RELATIVES)
    | words(
        "男子 女子 男孩 女孩 老人 孩子 少年 少女 司机 记者 作者 负责人 发言人 嫌疑人 工人 民警 村民 市民 乘客 学生 "
        "朋友 好友 同学 同事 员工 官员 人士 患者 伤者 死者 皇帝 国王 女王 太后 皇后 太子 教练 老板 作家 演员 歌手 选手"
    )
)
FEMALE = re.compile(
    "女士|小姐|夫人|太后|皇后|公主|女王|母亲|妻子|女儿|姐姐|妹妹|祖母|其母|其妻|女友|女子|女孩|少女|,女[,。]"
)
MALE = re.compile("先生|皇帝|国王|太子|父亲|丈夫|儿子|哥哥|弟弟|祖父|其父|其子|其兄|其弟|男友|男子|男孩|,男[,。]")

# What stands before a body's name and is no part of it.
BEFORE_BODY = re.compile(
    r"[^一-鿿a-z0-9*()&·\-. ]|的|以及|及其|[与及]|(?<=公司|集团|银行|股份|科技)和|\d[日年月号]|\(\d{6}[.a-z]*\)|"
    + any_of(
        "子公司 孙公司 母公司 上市公司 参股公司 关联公司 标的公司 本公司 股东 旗下 下属 控制人 行动人 关联方 对方 被告 "
        "原告 被告人 申请人 上诉人 执行人 担保人 第三人 债权人 债务人 供应商 制造商 运营商 开发商 生产商 巨头 收购 "
        "持有 位于"
    )
)
# What a phrase that is no name begins with, or is made of.
_UNNAMED = re.compile(
    r"[该这那此本其某各每两几另我你他她贵]|一[家个所间些批]|[\d多数三四五六七八九十]+[余多]?[家个所间名]|"
    + any_of(
        "上述 前述 相关 有关 部分 所有 许多 很多 不少 多数 当地 附近 国内 国外 境内 境外 海外 目前 公司 同一 任何 全资 "
        "大型 小型 知名"
    )
)
_COMMON = re.compile(
    any_of(
        BODY_SUFFIXES
        | TRADES
        | words(
            "上市 标的 目标 合资 参股 关联 项目 母 子 孙 分 总 新 原 大 小 跨国 民营 国有 私人 私立 公立 外资 商业 "
            "贷款 中央 地方 省 市 县 区 镇 乡 人民 中级 高级 基层 一审 二审 消防 交警 公安 专职 管理 资产 金融 担保 "
            "租赁 物业 建筑 运输 房 互联网 高 技术 创业 初创 唱片 电影 经纪 制作 出版 教育 广告 咨询 石油 铁路 贸易 "
            "行业 利益 犯罪 审计 会计师 律师 联邦 殖民 对外 股权 限售 流通 回购 质押 持有 普通 发行 增持 减持 风险 "
            "战略 长期 计划 累计 实际 固定 个人 社交 传统 有限 责任"
        )
    )
    + "+"
)

_SURNAMES = (
    "王李张刘陈杨赵吴周徐孙朱胡郭何林罗郑梁"
    "谢宋唐韩冯邓曹彭肖董袁潘蒋蔡杜苏魏吕丁沈姚卢姜崔谭陆范汪廖贾韦邹孟熊秦邱尹薛闫侯郝龚邵"
)
_PERSON = re.compile(rf"(?:欧阳|司马|诸葛|上官|[{_SURNAMES}])[一-鿿]{{1,2}}|[一-鿿]{{1,7}}(?:·[一-鿿a-z.]{{1,8}})+")
_NO_GIVEN_NAME = re.compile(
    "[们的了人者家族氏朝代国军队部市省县州村镇区末边围期年日一二两几时处种事会后室位子业地场木椒同桃袋药猫马]$|"
    "^(?:董事|陈述|陆续|周岁|罗盘|范畴|谢谢|何必)"
)
SURNAME_STARTS = frozenset(_SURNAMES + "欧司诸上")


def is_proper(name: str) -> bool:
    """蓝海公司, but not 一家公司 or 保险公司."""
    return len(name) > 1 and not _UNNAMED.match(name) and not _COMMON.fullmatch(name)


def looks_like_person(name: str) -> bool:
    return bool(_PERSON.fullmatch(name)) and ("·" in name or not _NO_GIVEN_NAME.search(name))
