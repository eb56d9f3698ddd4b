"""Who a pronoun or a stand-in (他, 该公司, 双方) refers to.

Each earlier mention adds to its bearer's salience, a subject's the most, and salience fades by the sentence.
Unnamed people and bodies compete too. The best candidate is taken only if it is well ahead of the next.
"""

import re
from bisect import bisect_right
from dataclasses import dataclass
from typing import NamedTuple

from ..labels import Record
from .folding import words
from .mentions import Name, Names
from .sentences import sentence_starts
from .shapes import BODY, FEMALE, MALE, PEOPLE, PERSON, PLACE, ending

SUBJECT, ARGUMENT, MODIFIER = 4.0, 1.0, 0.5  # what a mention adds
OPENING = 4.0  # and what it adds for opening its sentence
FADING = 0.5  # what is left of it a sentence later
PROTAGONIST = 2.0  # what the one who opens the document never falls below
LEAD = 1.8  # how many times the next candidate's salience the best must have
FAINTEST = 0.2
REMEMBERED = 12


class Kind(NamedTuple):
    type: str
    suffix: re.Pattern[str] | None = None
    own: bool = False  # the body that the document is by or about, and not just the last one named


_NO_COMPANY = ending(
    "法院 检察院 政府 局 部 厅 委 会 所 大学 学院 学校 医院 队 报 社 网 台 党 军 新闻 财经 中院 高院 机关 中心 国务院 "
    "央行"
)
_COMPANY, _OWN_COMPANY = Kind(BODY), Kind(BODY, own=True)
STAND_INS = {
    **dict.fromkeys(words("他 她 他本人 她本人 他自己 她自己 此人"), Kind(PERSON)),
    **dict.fromkeys(words("该公司 这家公司 该企业 这家企业 该集团"), _COMPANY),
    **dict.fromkeys(words("公司 本公司 我公司 我司 上市公司 本集团 集团"), _OWN_COMPANY),
    **dict.fromkeys(words("该行 该银行 这家银行 本行 我行"), Kind(BODY, ending("行"))),
    **dict.fromkeys(words("该校 这所学校 这所大学"), Kind(BODY, ending("学 学院 校"))),
    **dict.fromkeys(words("该院 本院 该医院 该法院"), Kind(BODY, ending("院"))),
    **{"该" + last: Kind(BODY, ending(last)) for last in "厂局队矿"},
    **{"该" + last: Kind(PLACE, ending(last)) for last in "省市县镇村州"},
}
PAIRS = words("双方 两人 二人 他们两人 他俩 两家公司 两公司 两国")
_UNNAMED_BODY = re.compile("(?:一家|某|子|另一)[^的]{0,8}(?:公司|企业|银行|工厂|集团)$")
_SUBSIDIARY = re.compile("(?:子公司|孙公司|股东|控制人|旗下|被告|参股公司|关联方).?$")
_ANNOUNCES = re.compile(r"(?:\([^()]*\))*[^,。;:]{0,14}?(?:公告|披露|年报|季报)")


@dataclass
class Candidate:
    name: Name | None
    type: str
    spelling: str
    mention: Name
    salience: float = 0.0
    sentence: int = 0
    floor: float = 0.0
    sex: str = ""
    is_issuer: bool = False
    is_dependent: bool = False

    def salience_in(self, sentence: int) -> float:
        return self.salience * FADING ** (sentence - self.sentence) + self.floor


class Use(NamedTuple):
    """A phrase, with the first event that has it, and its names."""

    argument: Record
    event: Record
    names: list[Name]


class Resolver:
    def __init__(self, record: Record, names: Names, uses: dict[tuple[int, int], Use]) -> None:
        self._names, self._text, self._uses = names, names.text, uses
        self._starts = sentence_starts(record)
        self._recent: dict[str, dict[str, Candidate]] = {PERSON: {}, BODY: {}, PLACE: {}}
        self._bearers: dict[int, Candidate] = {}  # by a phrase's start
        self._pair: tuple[int, list[Candidate]] | None = None

    def resolve(self) -> dict[tuple[int, int], list[Candidate]]:
        """The bearers of each stand-in that is clear, as they were when it was met."""
        text, resolved = self._text, {}
        heads = {name.end: use for use in self._uses.values() for name in use.names}
        steps: list[tuple[int, int, Name | None, Use | None]] = [
            (name.start, name.end, name, heads.get(name.end)) for name in self._names.ending.values()
        ]
        steps += [(*at, None, use) for at, use in self._uses.items() if not use.names]
        for start, end, name, use in sorted(steps, key=lambda step: step[1]):
            if name:
                self._meet(name, use)
            elif use and (word := text[start:end]) in STAND_INS:
                if best := self._choose(word, start, use):
                    resolved[start, end] = [Candidate(best.name, best.type, best.spelling, best.mention)]
            elif use and word in PAIRS:
                if pair := self._choose_pair(start):
                    resolved[start, end] = [Candidate(c.name, c.type, c.spelling, c.mention) for c in pair]
            elif use:
                self._meet_unnamed(start, end, use)
        return resolved

    def _sentence(self, offset: int) -> int:
        return bisect_right(self._starts, offset) - 1

    def _meet(self, mention: Name, use: Use | None) -> None:
        text, name = self._text, self._names.in_full(mention)
        spelling, recent = text[name.start : name.end], self._recent[name.type]
        candidate = recent.get(spelling) or next((c for c in recent.values() if _is_same(c, spelling)), None)
        before = text[max(0, mention.start - 5) : mention.start]
        if not candidate:
            candidate = Candidate(name, name.type, spelling, mention)
            candidate.is_dependent = name.type == BODY and bool(_SUBSIDIARY.search(before))
            if (
                mention.start <= 1
                or not recent
                and use
                and use.argument["role"] == "A"
                and not self._sentence(name.start)
            ):
                candidate.floor = PROTAGONIST
        candidate.mention = mention
        if name.type == PERSON:
            candidate.sex = candidate.sex or _sex(before[-2:] + "|" + text[mention.end - 2 : mention.end + 3])
        elif name.type == BODY and _ANNOUNCES.match(text, mention.end):
            for other in recent.values():
                other.is_issuer = False
            candidate.is_issuer = True
        self._raise(candidate, mention.start, use)

    def _meet_unnamed(self, start: int, end: int, use: Use) -> None:
        phrase = self._text[max(start, end - 12) : end]
        kind = PERSON if PEOPLE.search(phrase[-3:]) else BODY if _UNNAMED_BODY.search(phrase) else None
        if kind:
            candidate = Candidate(None, kind, phrase, Name(start, end, kind), sex=_sex(phrase[-2:]))
            # 他是一位作家 brings in nobody new.
            predicate = use.event["predicate"]
            if use.argument["role"] == "A" or self._text[predicate["end"] - 1] not in "是为任当":
                self._raise(candidate, start, use)

    def _raise(self, candidate: Candidate, start: int, use: Use | None) -> None:
        sentence = self._sentence(start)
        if use:
            is_subject = use.argument["end"] <= use.event["predicate"]["start"] and "kind" not in use.argument
            weight = SUBJECT if is_subject and use.argument["role"] != "L" else ARGUMENT
            self._bearers[use.argument["start"]] = candidate
            self._note_pair(candidate, use, sentence)
        else:
            weight = MODIFIER
        if start == self._starts[sentence]:
            weight += OPENING
        candidate.salience = candidate.salience_in(sentence) - candidate.floor + weight
        candidate.sentence = sentence
        recent = self._recent[candidate.type]
        recent.pop(candidate.spelling, None)
        recent[candidate.spelling] = candidate
        if len(recent) > REMEMBERED:
            del recent[min(recent, key=lambda key: recent[key].salience_in(sentence) + recent[key].is_issuer)]

    def _note_pair(self, candidate: Candidate, use: Use, sentence: int) -> None:
        """Two that are listed together, or an agent and whom it deals with."""
        if candidate.type == PLACE and use.argument["role"] == "L":
            return
        if len(use.names) == 2:
            other = next((c for c in self._recent[candidate.type].values() if c.mention == use.names[0]), None)
        else:
            agents = (a["start"] for a in use.event["arguments"] if a["role"] == "A")
            other = self._bearers.get(next(agents, -1))
        if other and other is not candidate and len(use.names) <= 2:
            self._pair = sentence, [other, candidate]

    def _choose_pair(self, start: int) -> list[Candidate] | None:
        if self._pair and self._sentence(start) - self._pair[0] <= 1 and all(c.name for c in self._pair[1]):
            return self._pair[1]
        return None

    def _choose(self, word: str, start: int, use: Use) -> Candidate | None:
        kind, sentence = STAND_INS[word], self._sentence(start)
        candidates = list(self._recent[kind.type].values())
        declared = self._names.full_names.get(word) or kind.own and self._names.full_names.get("公司")
        if declared:
            best = next((c for c in candidates if c.name == declared), None)
            best = best or Candidate(declared, BODY, self._text[declared.start : declared.end], declared)
            self._raise(best, start, use)
            return best
        if kind.suffix:
            candidates = [c for c in candidates if kind.suffix.search(c.spelling)]
        elif kind.type == BODY:
            candidates = [c for c in candidates if not _NO_COMPANY.search(c.spelling[-3:])]
        if kind.own:
            candidates = [c for c in candidates if c.is_issuer] or [c for c in candidates if not c.is_dependent]
        sex = word[0] if word[0] in "他她" else ""
        # In 张三批评了他, he is somebody else.
        others = [self._bearers.get(a["start"]) for a in use.event["arguments"] if a["end"] <= start]
        scored = sorted(
            ((c.salience_in(sentence), i) for i, c in enumerate(candidates) if c.sex in ("", sex) or not sex),
            reverse=True,
        )
        scored = [(score, i) for score, i in scored if not any(candidates[i] is other for other in others)]
        if not scored or len(scored) > 1 and scored[0][0] < LEAD * scored[1][0]:
            return None
        best = candidates[scored[0][1]]
        if scored[0][0] < FAINTEST and not best.is_issuer:
            return None
        best.sex = best.sex or sex
        self._raise(best, start, use)
        return best if best.name else None


def _sex(context: str) -> str:
    return "她" if FEMALE.search(context) else "他" if MALE.search(context) else ""


def _is_same(candidate: Candidate, spelling: str) -> bool:
    """史都华 is 詹姆斯·史都华, and 蓝海科技 is 浙江蓝海科技股份有限公司."""
    if not candidate.name or candidate.type == PLACE:
        return False
    short, full = sorted((spelling, candidate.spelling), key=len)
    if candidate.type == PERSON:
        return full.startswith(short) or full.endswith(short)
    return short in full
