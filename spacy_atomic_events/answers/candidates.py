"""Someone or something that a stand-in may refer to."""

from dataclasses import dataclass

from .dictionary import look_up
from .mending import Name
from .people import FEMALE, MALE
from .shapes import PERSON, PLACE
from .standins import NO_COMPANY, StandIn

FADING = 0.5  # what is left of salience a sentence later


@dataclass(slots=True, eq=False)
class Candidate:
    name: Name | None
    type: str
    spelling: str
    mention: Name
    salience: float = 0.0
    sentence: int = 0
    floor: float = 0.0
    sex: str = ""
    is_dependent: bool = False
    is_argument: bool = False
    was_subject: bool = False

    def salience_in(self, sentence: int) -> float:
        return self.salience * FADING ** (sentence - self.sentence) + self.floor


def may_be_a_name(phrase: str) -> bool:
    """One that was missed must still compete."""
    if not 2 <= len(phrase) <= 4 or phrase[0] in "他她其该这此":
        return False
    return all(look_up(part)[0] != "word" for part in (phrase[:2], phrase[-2:], phrase))


def fits(candidate: Candidate, word: str, kind: StandIn) -> bool:
    if kind.suffixes:
        return candidate.spelling.endswith(kind.suffixes)
    if kind.type == PERSON:
        return candidate.sex in ("", word[0]) or word[0] not in "他她"
    return not candidate.spelling.endswith(NO_COMPANY) and not (kind.is_own and candidate.is_dependent)


def sex_in(context: str) -> str:
    return "她" if FEMALE.search(context) else "他" if MALE.search(context) else ""


def is_same(candidate: Candidate, spelling: str) -> bool:
    """史都华 is 詹姆斯·史都华, and 蓝海科技 is 浙江蓝海科技股份有限公司."""
    if not candidate.name or candidate.type == PLACE:
        return False
    if candidate.type == PERSON:
        return spelling in candidate.spelling or candidate.spelling in spelling.split("·")
    return spelling in candidate.spelling
