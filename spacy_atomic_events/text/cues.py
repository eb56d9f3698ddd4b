"""Small closed classes of words, which tell whether the text on two sides of a gap belongs together."""

from .edits import HAN, SPACE
from .lazy import pattern

_REACH = 8  # characters that are looked at before a gap

_UNFINISHED = pattern(
    r"(?:[并並尚从從均暂暫还還仍也都]未|[并並绝絕从從毫][不非无無]|(?<![也都是倒本全点點有])[没沒]有?|(?<![要])不|未|未能|未曾|不[会會能再曾]"
    r"|[无無]法|[已曾][经經]|已|正在|即?[将將]|(?<![模虚虛])[拟擬]|(?<![植棉])被|(?<![一火])把|(?<![终終])[于於]|以及|或者|[并並而]且"
    r"|但是|因[为為]|如果|[虽雖]然|(?<![参參给給])[与與]|[很挺]|非常"
    r"|(?<![不普涉])及|(?<![温溫暖柔缓緩总總饱飽])和|分[为為]|包括|[饰飾]演|第[\d一二三四五六七八九十]{1,3}[届屆])$"
)
_DEPENDENT = pattern(r"的(?![确確士哥])|了(?![解不])|[们們]|之(?![前后後所])")
_TAKES_A_NAME = pattern(
    r"(?:(?:打[开開]|[访訪][问問]|[点點][击擊开開]|登[录錄陆陸入]|[浏瀏][览覽]|[进進]入|查看|[复複][制製]|[输輸]入|屏蔽|封[锁鎖禁]|[关關][闭閉注]"
    r"|注[册冊]|搜索|感[谢謝]|[谢謝]{2}|采[访訪]|採訪|[联聯][系繫]|[举舉][报報]|邀[请請]|告[诉訴]|拉黑|批[评評]|起[诉訴]|[参參][加与與]|[发發]起"
    r"|[详詳参參][见見]|[遇看][见見到])[了过過]?"
    r"|(?:[转轉][发發]|分享|下[载載]|收藏|推[荐薦]|回[复覆]|[发發][布佈现現]|推出|上[线線]|使用|[购購][买買]|收[购購]|攻[击擊]|建立|[创創]建)[了过過]"
    r"|(?<![好难難])[点點吃喝买買要看听聽发發用见見问問找骂罵帮幫约約请請]了"
    r"|(?:[删刪]除|[发發][送给給]|提供|提到|引用|公布|介[绍紹]|[检檢]查|更新|修[复復]|[选選][择擇]|[认認][识識]|[帮幫]助|通知|投[诉訴])了"
    r"|(?<![现現实實存正自])在|(?<![但可就于於])是|通[过過]|[来來]自|[为為于於从從把将將被和与與跟给給向据據由让讓]|(?<![不很])[对對])"
    rf"[{SPACE}]?$"
)
_LACKS_A_SUBJECT = pattern(
    rf"[{SPACE}]?(?:的(?![确確])|[上里裡中]的|[和与與跟、]|(?:[昨今前明][天日晚年]|近日|日前|[刚剛][才刚剛])?"
    r"(?:已|曾|正在|[将將被把是也又]|[还還没沒]|[并並][未没沒不]|[无無]法|打不[开開]|不[是能会會]|在|[说說称稱]|表示|[认認][为為]|[发發][布佈表文现現]"
    r"|很|挺|非常|特[别別]|比[较較]|有[点點]|不[错錯太够夠好]|好[吃喝看用]|喜[欢歡]|[觉覺]得|想|正[式要]|[刚剛]|[给給向]"
    rf"|[报報]道|[转轉][发發]|回[应應]|宣布|透露|[显顯]示|提供|去|(?![我你您他她它这這那太])[{HAN}]{{1,2}}[了过過]))"
)


def runs_on(text: str, start: int, end: int) -> bool:
    """Whether no clause can end at the gap from `start` to `end`: after 并未 or 把, say, or before 的."""
    return bool(_UNFINISHED.search(text, max(start - _REACH, 0), start) or _DEPENDENT.match(text, end))


def is_argument(text: str, start: int, end: int) -> bool:
    """Whether the sentence needs the URL, @name or hashtag from `start` to `end`."""
    if _TAKES_A_NAME.search(text, max(start - _REACH, 0), start):
        return True
    before = text[max(start - _REACH, 0) : start].rstrip()
    if before[-1:].isalnum():
        return text[end : end + 2].lstrip().startswith("的")
    return lacks_a_subject(text, end)


def lacks_a_subject(text: str, start: int) -> bool:
    """Whether the words from `start` on open with an adverb or a verb, as far as common words show it."""
    return bool(_LACKS_A_SUBJECT.match(text, start))
