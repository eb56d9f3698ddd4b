"""What people's names look like, and the words that stand around them, in folded text."""

import re
from functools import lru_cache
from string import ascii_lowercase

from .dictionary import is_common_word, look_up
from .folding import any_of, words

SURNAMES = frozenset(
    "王李张刘陈杨赵吴周徐孙朱胡郭何林罗郑梁谢宋唐韩冯邓曹彭肖董袁潘蒋蔡杜苏魏吕丁沈姚卢姜崔谭陆范汪廖贾"
    "韦邹孟熊秦邱尹薛闫侯郝龚邵黄马许曾田余叶程钟金石夏傅方白江段雷龙黎史陶贺毛顾万钱严覃武戴莫孔汤萧阎"
    "康易乔赖庞樊殷施洪翟颜倪牛温芦季俞章鲁葛伍申尤毕聂焦柳邢岳齐梅庄辛祝涂谷祁舒耿牟卜詹苗凌费纪靳盛童"
    "欧甄项曲裴席卫屈鲍霍翁隋甘柏柯阮桂闵柴冉骆瞿戚米池穆卓虞饶滕晏巫仲迟楚沙郁岑丘蒲褚娄窦宗邬苟高佘臧邰蔺荀嵇邝冼关任"
    "习鞠荆邸逯蒯訾阚谌郜栾綦卞匡苑晁敖"
)
_ALSO_WORDS = frozenset("高黄白金方马江石田毛牛龙万段章项曲易温严余叶程费纪席沙米池钱武洪盛童谷庄夏钟雷包桂梅关任")
_DOUBLE_SURNAMES = (
    "欧阳",
    "司马",
    "诸葛",
    "上官",
    "司徒",
    "皇甫",
    "夏侯",
    "令狐",
    "慕容",
    "宇文",
    "长孙",
    "公孙",
    "耶律",
    "完颜",
    "拓跋",
)
# The characters that foreign names are spelt with.
SOUNDS = (
    "阿埃艾爱安昂奥澳巴芭拜班邦保鲍贝本比彼毕宾波伯勃博卜布采策查察茨达大戴黛丹但当道得德登邓迪狄底蒂第丁"
    "东杜敦顿多俄厄恩尔耳伐法凡范菲斐费芬丰冯佛夫弗伏福芙傅盖甘冈高戈哥格葛根贡古圭哈海罕汉翰豪赫黑亨洪侯"
    "胡华怀惠霍基吉季加贾嘉简姜杰捷金津京喀卡凯坎康考柯科可克肯孔寇库夸奎昆拉腊莱赖兰朗劳勒雷蕾楞黎里理李"
    "丽利莉历连廉良列烈林琳留柳隆龙卢鲁露陆路吕略伦罗洛萝马玛迈麦曼芒茅梅美门蒙孟米密敏明缪摩莫墨默姆木穆"
    "慕那娜纳乃奈南瑙内嫩尼妮涅宁纽农努诺欧帕派潘庞培佩彭蓬皮平珀泼普齐奇契恰钱强乔切钦琴琼丘冉让热茹瑞若"
    "撒萨塞赛桑瑟森沙莎珊尚绍舍申圣施诗什史士舒丝司思斯松苏孙梭索塔台泰坦汤唐陶忒特腾提铁廷通图土托脱陀瓦"
    "万旺威韦维薇卫魏温文翁沃乌伍武西希锡席夏肖谢辛欣新休修许逊雅亚娅延扬耶叶伊依易因英雍尤于约泽曾扎詹珍"
    "芝朱兹祖佐都茂汀滕兴宰裘汶"
)
_SOUND_SET = frozenset(SOUNDS)
_IN_FOREIGN_NAMES = _SOUND_SET.union("·-.", ascii_lowercase)
_INITIALS = SURNAMES | _IN_FOREIGN_NAMES | {surname[0] for surname in _DOUBLE_SURNAMES}
_FOREIGN = re.compile(f"[{SOUNDS}]{{2,10}}(?:[{SOUNDS}]|[一二三四五六七八九十]+世)")
DOTTED = re.compile(rf"(?:[{SOUNDS}]{{1,8}}|[a-z]\.?)(?:[·-](?:[{SOUNDS}]{{1,8}}|[a-z]\.?)){{0,4}}·[{SOUNDS}]{{1,9}}")
_NO_GIVEN_NAME = frozenset(
    "司们的了人者家族氏朝代队部省县州村镇区末边年日"
    "两几时处种事会后室位地场上下里内中外前车厂店局奖案式性等在是和与及被把将也都"
)

_RELATIVES = words(
    "父亲 母亲 妻子 丈夫 儿子 女儿 哥哥 弟弟 姐姐 妹妹 祖父 祖母 其父 其母 其子 其妻 其兄 其弟 长子 次子 女友 男友"
)
TITLES = words(
    "先生 女士 小姐 夫人 同志 教授 博士 院士 医生 律师 老师 导演 将军 准将 少将 中将 上将 上校 总统 总理 首相 主席 "
    "书记 部长 省长 市长 县长 局长 校长 院长 队长 主任 经理 总裁 董事长 爵士 男爵 伯爵 公爵 神父 法师 大师 警官 师傅"
)
_OCCUPATIONS = words(
    "男子 女子 男孩 女孩 老人 孩子 少年 少女 司机 记者 作者 负责人 发言人 嫌疑人 工人 民警 村民 市民 居民 乘客 学生 "
    "朋友 好友 同学 同事 员工 官员 人士 患者 伤者 死者 皇帝 国王 女王 太后 皇后 太子 教练 老板 作家 演员 歌手 选手 "
    "搭档 董事 监事 总监 创始人 控制人 行动人 被告人 自然人 代表人 制片人 主持人 通讯员 研究员 分析师 秘书 专家 学者 "
    "诗人 主帅 将领 大臣 球员"
)
PEOPLE = tuple(TITLES | _RELATIVES | _OCCUPATIONS)
_BEFORE_PERSON = (*PEOPLE, "股东", "被告", "原告", "家", "长", "员", "的")
_LAST_BEFORE = frozenset(word[-1] for word in _BEFORE_PERSON)
FEMALE = re.compile(
    any_of("女士 小姐 夫人 太后 皇后 公主 女王 母亲 妻子 女儿 姐姐 妹妹 祖母 其母 其妻 女友 女子 女孩 少女")
    + "|,女[,。]"
)
MALE = re.compile(
    any_of("先生 皇帝 国王 太子 父亲 丈夫 儿子 哥哥 弟弟 祖父 其父 其子 其兄 其弟 男友 男子 男孩") + "|,男[,。]"
)

_ENTRY = re.compile(
    r"\s*([一-鿿]{2,6}?|(?=[一-鿿]{1,22}·)[一-鿿·]{3,24}?)(?:先生|女士|同志)? ?(?:[a-z][a-z .]*)?(?=[(,:])"
)
SEX = re.compile("[,:][男女][,。]")
_OF_A_LIFE = re.compile(
    r"[,:(][男女][,。]|,[字号]|[汉回满]族|出生|生于|年生|原名|本名|祖籍|籍贯|[男女](?:演员|歌手|作家)"
)


def is_person(word: str, is_expected: bool = False) -> bool:
    """By its shape alone. A name `is_expected` after a title, where a surname that is also a word will do."""
    if len(word) > 2 and ("·" in word or _FOREIGN.fullmatch(word)):
        if "·" in word:
            return bool(DOTTED.fullmatch(word))
        tag = look_up(word)[0]
        return tag == "person" or tag is None and not is_common_word(word[:2])
    if word.startswith(_DOUBLE_SURNAMES):
        return 3 <= len(word) <= 4 and word[-1] not in _NO_GIVEN_NAME
    if not 2 <= len(word) <= 3 or word[0] not in SURNAMES or word[-1] in _NO_GIVEN_NAME or min(word) < "一":
        return False
    tag, frequent = look_up(word)
    is_doubtful = word[0] in _ALSO_WORDS and not is_expected
    if len(word) == 2:
        return not is_doubtful and word != "高管" and (tag is None or tag == "person" and not frequent)
    if tag or not word.isalpha() or word[1] in "的姓":
        return tag == "person"
    return not is_common_word(word[:2]) and not (is_doubtful and is_common_word(word[1:]))


def is_foreign(word: str) -> bool:
    return len(word) > 1 and _SOUND_SET.issuperset(word)


def person_at_end(phrase: str) -> int:
    """The length of the name that the phrase is, or that follows a title at its end; or 0."""
    size = len(phrase)
    if size <= 3:
        return size if phrase[:1] in _INITIALS and is_person(phrase) else 0
    start = size
    while start and phrase[start - 1] in _IN_FOREIGN_NAMES:
        start -= 1
    if (not start or size == 4) and is_person(phrase):
        return size
    for at in range(max(2, min(start, size - 3)), size - 1):
        is_titled = (
            phrase[at] in _INITIALS and phrase[at - 1] in _LAST_BEFORE and phrase.endswith(_BEFORE_PERSON, 0, at)
        )
        if is_titled and is_person(phrase[at:], True):
            return size - at if phrase[at - 1] != "的" or size - at > 3 else 0
    return 0


@lru_cache(maxsize=1)
def entries_of(text: str) -> list[tuple[int, int]]:
    """The names that open an entry of an encyclopedia or a résumé: 周海，男，1965年生."""
    starts = {0}
    if "男" not in text and "女" not in text:
        return [entry] if (entry := _entry_at(text, 0)) else []
    for match in SEX.finditer(text):
        floor = max(0, match.start() - 12)
        starts.add(max(floor, *(text.rfind(mark, floor, match.start()) + 1 for mark in "。,;:\n、 ")))
    return [entry for start in sorted(starts) if (entry := _entry_at(text, start))]


def _entry_at(text: str, start: int) -> tuple[int, int] | None:
    entry = _ENTRY.match(text, start)
    if not entry:
        return None
    name, end = entry[1], entry.end()
    if "·" in name:
        if length := person_at_end(name):
            return entry.end(1) - length, entry.end(1)
        is_entry = text[end] == "(" and max(map(len, name.split("·"))) <= 7
    elif len(name) <= 3 and name[0] in SURNAMES and SEX.match(text, end):
        is_entry = True
    elif is_person(name, True):
        is_entry = not start or bool(_OF_A_LIFE.search(text, end, end + 30))
    else:
        is_entry = not start and len(name) <= 5 and look_up(name)[0] != "word" and "年" not in name
        is_entry = is_entry and not name.endswith(PEOPLE) and bool(_OF_A_LIFE.search(text, end, end + 24))
    return entry.span(1) if is_entry else None
