"""Characters that look like others: the radicals that PDFs give for Han, and the full-width dot."""

import unicodedata

from .edits import HAN
from .lazy import pattern

# Unicode gives the Kangxi radicals their ordinary forms, but not those of the supplement.
_SUPPLEMENT = (
    "⺁厂⺇几⺊卜⺌小⺎兀⺏尣⺐尢⺒巳⺓幺⺕彐⺘扌⺛旡⺜日⺝月⺞歹⺟母⺠民⺢水⺤爫⺧牛⺩王⺫目⺬示⺮竹⺯糹⺰纟⺼月⺽臼⺾艹⻁虎⻂衤⻃西⻄西⻅见⻆角⻇角"
    "⻈讠⻉贝⻊足⻋车⻌辶⻐钅⻑長⻒镸⻓长⻔门⻗雨⻘青⻙韦⻚页⻛风⻜飞⻝食⻟飠⻠饣⻡首⻢马⻣骨⻤鬼⻥鱼⻦鸟⻧卤⻨麦⻩黄⻪黾⻫斉⻬齐⻭歯⻮齿⻯竜⻰龙⻱龜⻲亀⻳龟"
)
RADICALS = {
    **{chr(code): unicodedata.normalize("NFKC", chr(code)) for code in range(0x2F00, 0x2FD6)},
    **dict(zip(_SUPPLEMENT[::2], _SUPPLEMENT[1::2], strict=True)),
    "⼾": "户",
}

_IN_FOREIGN_NAMES = frozenset(
    "阿埃艾爱愛安昂奥奧巴白拜班邦保鲍鮑贝貝本比彼毕畢宾賓波伯勃博布查达達戴丹道德登迪蒂丁东東杜顿頓多厄恩尔爾法凡菲费費芬冯馮佛夫弗福甫盖蓋"
    "冈岡戈哥格根古哈海罕汉漢豪赫黑亨洪胡华華怀懷惠霍基吉加贾賈杰傑捷金卡凯凱坎康考柯科克肯库庫夸奎昆拉莱萊赖賴兰蘭朗劳勞勒雷蕾黎里理丽麗利莉"
    "列烈林琳隆卢盧鲁魯路露伦倫罗羅洛马馬玛瑪迈邁麦麥曼梅门門蒙米密缪摩莫默墨姆穆拿纳納娜奈南内內尼妮涅宁寧纽紐努诺諾欧歐帕潘庞佩彭皮珀普奇齐"
    "齊契恰强乔喬切钦琴琼瓊丘冉荣茹芮瑞若撒萨薩塞赛賽桑瑟森沙莎珊尚舍圣聖施什史士舒丝絲司斯松苏蘇索塔泰坦汤湯唐陶特提廷图圖吐托妥瓦万萬旺威薇"
    "韦韋维維卫衛温溫文翁沃乌烏伍西希锡席夏肖谢謝辛欣休修逊遜雅亚亞扬揚耶叶伊依易因英尤约約泽澤扎詹珍芝朱兹茲卓佐祖翰廉曾治"
)
_FOREIGN_NEEDED = {"。": 1, "": 3, "．": 4}  # of the four characters around the dot, by the text's usual stop
_NUMERALS = frozenset("〇○零一二三四五六七八九十")
_TWO_HAN = pattern(f"[{HAN}]．[{HAN}]")


def usual_stop(text: str) -> str:
    """The mark with which the text is seen to end sentences: 。, ． or none."""
    return "。" if "。" in text else "．" if text.rstrip().endswith("．") else ""


def is_full_stop(text: str, at: int, usual: str) -> bool:
    """Whether the ． at `at` ends a sentence before Han, and is not the dot of 马克．吐温 or 三．五."""
    if not at or not _TWO_HAN.match(text, at - 1):
        return at > 0 and text[at - 1] in "”’」』）)》%％"
    sides = text[at - 1], text[at + 1]
    if _NUMERALS.issuperset(sides):
        return False
    foreign = sum(character in _IN_FOREIGN_NAMES for character in text[max(at - 2, 0) : at + 3])
    return sides[1] in "我你他她它这這那" or foreign < _FOREIGN_NEEDED[usual]
