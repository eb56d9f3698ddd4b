"""Who a stand-in (他, 该公司, 双方) refers to.

Each earlier mention adds to its bearer's salience, a subject's the most, and salience fades by the sentence.
Unnamed people and bodies compete too. The best candidate is taken only if it is well ahead of the next.
"""

import re
from bisect import bisect_right

from ..labels import Record
from .candidates import Candidate, fits, is_same, may_be_a_name, sex_in
from .mending import Name
from .mentions import Names
from .people import PEOPLE
from .sentences import sentence_starts
from .shapes import BODY, PERSON, PLACE
from .standins import NO_COMPANY, STAND_INS, StandIn

SUBJECT, ARGUMENT, MODIFIER = 4.0, 1.0, 0.5  # what a mention adds
OPENING = 4.0  # and what it adds for opening its sentence
PROTAGONIST = 6.0  # what the subject of a biography never falls below
LEAD = 1.8  # how many times the next candidate's salience the best must have
FAINTEST = 0.9
REMEMBERED = 12

_PEOPLE_ENDS = frozenset(word[-2:] for word in PEOPLE)
_UNNAMED_BODY = re.compile("(?:一家|某|子|另一)[^的]{0,8}(?:公司|企业|银行|工厂|集团)$")
_DEPENDENT = re.compile("(?:子公司|孙公司|股东|控制人|旗下|被告|参股公司|关联方).?$")
_HOLDS = re.compile(r"(?:\([^()]*\))*[^,。;:]{0,12}?(?:持有|所持|减持|增持|质押)")
_OWN = re.compile("(?:^|[,。;:本占]|持有)公司")
_ANNOUNCES = re.compile(r"(?:\([^()]*\))*[^,。;:]{0,18}?(?:公告|披露|年报|季报)")

Use = tuple[Record, Record, list[Name]]  # a phrase, the first event that has it, and its names
Reference = tuple[Name, Name]  # a name, and its last mention


class Resolver:
    def __init__(self, record: Record, names: Names) -> None:
        self._names, self._text, self._starts = names, names.text, sentence_starts(record)
        self._recent: dict[str, dict[str, Candidate]] = {PERSON: {}, BODY: {}, PLACE: {}}
        self._bearers: dict[int, Candidate] = {}  # by their phrase's start
        own = _OWN.search(self._text)
        self._first_own = own.end() if own else len(self._text)
        self._issuer: Candidate | None = None
        self._pair: tuple[int, list[Candidate]] = 0, []

    def resolve(self, uses: list[Use], asked: list[Use]) -> dict[int, list[Reference]]:
        """The bearers of each clear stand-in, by its start."""
        text, resolved = self._text, {}
        kinds = {STAND_INS[text[use[0]["start"] : use[0]["end"]]] for use in asked}
        types = {PERSON, BODY, PLACE} if any(kind.is_pair for kind in kinds) else {kind.type for kind in kinds}
        named = {name[1]: use for use in uses for name in use[2]}
        steps: dict[int, tuple[Name | None, Use | None]] = {use[0]["end"]: (None, use) for use in uses if not use[2]}
        steps.update({end: (name, named.get(end)) for end, name in self._names.ending.items() if name[2] in types})
        steps.update({use[0]["end"]: (None, use) for use in asked})
        last = max(use[0]["end"] for use in asked)
        for end in sorted(steps):
            name, use = steps[end]
            if end > last:
                break
            if name:
                self._meet(name, use)
            elif use and (word := text[(start := use[0]["start"]) : end]) in STAND_INS:
                chosen = self._choose(word, start, use)
                if references := [(candidate.name, candidate.mention) for candidate in chosen if candidate.name]:
                    resolved[start] = references
            elif use:
                self._meet_unnamed(start, end, use, types)
        return resolved

    def _sentence(self, offset: int) -> int:
        return bisect_right(self._starts, offset) - 1

    def _meet(self, mention: Name, use: Use | None) -> None:
        text, name, (start, end, kind) = self._text, self._names.in_full(mention), mention
        spelling, recent = text[name[0] : name[1]], self._recent[kind]
        candidate = recent.get(spelling) or next((c for c in recent.values() if is_same(c, spelling)), None)
        if not candidate:
            candidate = Candidate(name, kind, spelling, mention)
            before = text[max(0, start - 5) : start]
            candidate.is_dependent = kind == BODY and (
                start > self._first_own or bool(_DEPENDENT.search(before) or _HOLDS.match(text, end))
            )
            candidate.sex = sex_in(before[-2:] + "|" + text[end - 2 : end + 3]) if kind == PERSON else ""
        if start in self._names.entries:
            for other in recent.values():
                other.floor = other.salience = 0.0
            candidate.floor = PROTAGONIST
        candidate.mention = mention
        if kind == BODY and _ANNOUNCES.match(text, end) and not _DEPENDENT.search(text, max(0, start - 5), start):
            self._issuer = candidate if not spelling.endswith(NO_COMPANY) else self._issuer
        self._raise(candidate, start, use)

    def _meet_unnamed(self, start: int, end: int, use: Use, types: set[str]) -> None:
        phrase = self._text[max(start, end - 12) : end]
        argument, event, _ = use
        if phrase[-1] in "司业行厂团":
            kind = BODY if BODY in types and _UNNAMED_BODY.search(phrase) else None
        elif PERSON not in types:
            return
        else:
            is_one = phrase[-2:] in _PEOPLE_ENDS and phrase.endswith(PEOPLE)
            kind = PERSON if is_one or argument["role"] == "A" and may_be_a_name(phrase) else None
        # 他是一位作家 brings in nobody new.
        if kind and (argument["role"] == "A" or self._text[event["predicate"]["end"] - 1] not in "是为任当"):
            self._raise(Candidate(None, kind, phrase, (start, end, kind), sex=sex_in(phrase[-2:])), start, use)

    def _raise(self, candidate: Candidate, start: int, use: Use | None) -> None:
        sentence = self._sentence(start)
        weight = MODIFIER
        if use:
            argument, event, _ = use
            is_subject = argument["end"] <= event["predicate"]["start"] and "kind" not in argument
            weight = SUBJECT if is_subject and argument["role"] != "L" else ARGUMENT
            self._bearers[argument["start"]] = candidate
            self._note_pair(candidate, use, sentence)
        if start == self._starts[sentence] and not (use and len(use[2]) > 1):
            weight += OPENING
        candidate.was_subject |= weight >= SUBJECT
        candidate.salience = candidate.salience_in(sentence) - candidate.floor + weight
        candidate.sentence, candidate.is_argument = sentence, use is not None
        recent = self._recent[candidate.type]
        recent[candidate.spelling] = candidate
        if len(recent) > REMEMBERED:
            del recent[min(recent, key=lambda key: recent[key].salience_in(sentence))]

    def _note_pair(self, candidate: Candidate, use: Use, sentence: int) -> None:
        """Two that are listed together, or an agent and whom it deals with."""
        argument, event, names = use
        if len(names) == 2:
            other = next((c for c in self._recent[candidate.type].values() if c.mention == names[0]), None)
        elif argument["role"] == "P" and len(names) < 2:
            other = self._bearers.get(next((a["start"] for a in event["arguments"] if a["role"] == "A"), -1))
        else:
            return
        if other and other is not candidate and argument["role"] != "L":
            self._pair = sentence, [other, candidate]

    def _choose(self, word: str, start: int, use: Use) -> list[Candidate]:
        kind, sentence = STAND_INS[word], self._sentence(start)
        if kind.is_pair:
            when, pair = self._pair
            types = (PERSON,) if word[-1] in "人俩" else (PLACE,) if word[-1] == "国" else (PERSON, BODY, PLACE)
            return pair if sentence - when <= 1 and all(c.name and c.type in types for c in pair) else []
        best = self._declared(word, kind) or self._most_salient(word, kind, sentence, use)
        if best:
            best.sex = best.sex or (word[0] if word[0] in "他她" else "")
            self._raise(best, start, use)
        return [best] if best else []

    def _declared(self, word: str, kind: StandIn) -> Candidate | None:
        full_names = self._names.full_names
        if name := full_names.get(word) or kind.is_own and full_names.get("公司", full_names.get("本公司")):
            spelling = self._text[name[0] : name[1]]
            return self._recent[name[2]].get(spelling)
        return self._issuer if kind.is_own else None

    def _most_salient(self, word: str, kind: StandIn, sentence: int, use: Use) -> Candidate | None:
        argument, event, _ = use
        # In 张三批评了他, he is somebody else.
        others = [self._bearers.get(a["start"]) for a in event["arguments"] if a["end"] <= argument["start"]]
        candidates = [c for c in self._recent[kind.type].values() if fits(c, word, kind) and c not in others]
        candidates.sort(key=lambda candidate: -candidate.salience_in(sentence))
        best, second = (*(candidate.salience_in(sentence) for candidate in candidates[:2]), 0.0, 0.0)[:2]
        if best < max(FAINTEST if kind.type == PERSON else FAINTEST / 4, LEAD * second):
            return None
        first = candidates[0]
        if kind.type == PERSON and not first.floor and not first.was_subject:
            return None
        for rival in candidates[1:]:
            if sentence - rival.sentence > 1 or rival.mention[0] < first.mention[0] or first.floor:
                continue
            # 该公司 leans to the one just dealt with, 他是 to the one just named, and 她 to a known woman.
            is_described = self._text.startswith(f",{word}是", rival.mention[1])
            if is_described or rival.is_argument and word[0] in "该这" or rival.sex == "她" and not first.sex:
                return None
        return first
