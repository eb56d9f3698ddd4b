"""The pronouns and nouns that stand in for a name, and what each can stand for."""

from typing import NamedTuple

from .folding import words
from .shapes import BODY, PERSON, PLACE


class StandIn(NamedTuple):
    type: str
    suffixes: tuple[str, ...] = ()
    is_own: bool = False  # the body that the document is by or about, and not just the last one named
    is_pair: bool = False


_LISTED = {
    StandIn(PERSON): "他 她 他本人 她本人 他自己 她自己 此人",
    StandIn(BODY): "该公司 这家公司 该企业 这家企业 该集团",
    StandIn(BODY, is_own=True): "公司 本公司 我公司 我司 上市公司 本集团 集团 公司方面",
    StandIn(BODY, ("行",)): "该行 该银行 这家银行 本行 我行",
    StandIn(BODY, ("学", "学院", "校")): "该校 这所学校 这所大学",
    StandIn(BODY, ("院",)): "该院 本院 该医院 该法院",
    **{StandIn(BODY, (last,)): "该" + last for last in "厂局队矿"},
    **{StandIn(PLACE, (last,)): "该" + last for last in "省市县镇村州"},
    StandIn(BODY, is_pair=True): "双方 交易双方 两人 二人 他们两人 他俩 两家公司 两公司 两国",
}
STAND_INS = {word: kind for kind, listed in _LISTED.items() for word in words(listed)}

NO_COMPANY = tuple(
    words(
        "法院 检察院 政府 局 部 厅 委 会 所 大学 学院 学校 医院 队 报 社 网 台 党 军 新闻 财经 中院 高院 机关 中心 "
        "国务院 央行"
    )
)
