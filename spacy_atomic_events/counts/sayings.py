"""The short phrase that each event says: 味道 不错, 没有 停车位, 地震."""

import re
from functools import lru_cache

from ..labels import Record
from . import words
from .keys import LIGHT, NOT, add_keys, reading_of
from .predicates import plain_word

_MODALS = {"future": "会", "possible": "可能", "intended": "打算", "required": "要", "conditional": "如果"}
_DENIED, _OPEN = "（未发生）", "（未证实）"
_COMPLAINTS = {
    **dict.fromkeys(words.EXCESSIVE, "太"),
    **dict.fromkeys(words.SLIGHT | words.SLIGHT_AFTER, "有点"),
    **dict.fromkeys(words.INSUFFICIENT, "不够"),
}
_NEGATORS = re.compile("[不别没未沒別]|[无無]法")
_REACHED = ("到", "见", "懂", "清", "完")  # 找不到 and 没找到 say the same; 买不起 has no such twin
_COUNTED = re.compile(r"^(?:[\d.,]+|[一二两三四五六七八九十百千万几数]+(?=[余多]?[名个位人辆]))[余多]?[名个位辆]?")
_LONGEST = 16  # a longer phrase with no head is said only once


def sayings(record: Record) -> list[tuple[int, str]]:
    """An index into `events` and a phrase, for each event that says something. The record is not changed."""
    text, events = record["text"], record["events"]
    if events and "key" not in events[0]:
        events = [dict(event) for event in events]
        add_keys({"text": text, "events": events})
    found = []
    for index, event in enumerate(events):
        key = event["key"]
        if key in words.INTRODUCING or event["modality"] == "question":
            continue
        subject = thing = ""
        for argument in event["arguments"]:
            role = argument["role"]
            if role == "A":
                subject = subject or _name(argument)
            elif role == "P" and "kind" not in argument:
                thing = thing or _name(argument)
        degree, modality, happened = event.get("degree"), event["modality"], event.get("happened", True)
        if modality == "possible" and reading_of(event["predicate"]["text"]).negative:
            modality, happened = "asserted", False  # 找不到 says what is so, and no guess
        saying = _saying(
            key,
            event["predicate"]["text"],
            subject,
            thing,
            degree["text"] if degree else "",
            _negator(text, event) if key.startswith(NOT) else "",
            modality,
            happened,
        )
        if saying:
            found.append((index, saying))
    return found


def _name(argument: Record) -> str:
    names = argument.get("names")
    return _word("、".join(names) if names else argument.get("head", argument)["text"])


@lru_cache(maxsize=65_536)
def _word(text: str) -> str:
    word = plain_word(text)
    if word in words.EMPTY or len(word) > _LONGEST:
        return ""
    word = _COUNTED.sub("", word) if word[-1:] in "人名个位辆" or word.replace(".", "").isdigit() else word
    return word if any(map(str.isalpha, word)) else ""


def _negator(text: str, event: Record) -> str:
    """未 for what did not happen, and 不 for what does not."""
    predicate = event["predicate"]
    found = _NEGATORS.findall(text, max(0, predicate["start"] - 4), predicate["end"])
    return "未" if found and found[-1] in "没未沒" else "不"


@lru_cache(maxsize=65_536)
def _saying(
    key: str, predicate: str, subject: str, thing: str, degree: str, negator: str, modality: str, happened: bool | None
) -> str:
    verb, reading = key.removeprefix(NOT), reading_of(predicate)
    thing = reading.thing if thing in ("", subject, verb) else thing
    if verb == "有" and not thing:  # 有停车场: what exists is the A
        subject, thing = "", subject
    elif not subject and verb in words.GRADABLE and verb not in words.FEELINGS:
        subject, thing = thing, ""
    complaint = _COMPLAINTS.get(plain_word(degree), "")
    if complaint == "太" and (negator or verb in words.PRAISE):  # 不太好, 太好了
        complaint = ""
    if verb != reading.verb and reading.verb in LIGHT or verb in words.DISASTERS:
        if verb in words.SLIM:
            return ""
        subject = thing = ""
        said = ("未发生" if verb in words.DISASTERS or reading.verb in words.OCCURRING else "未") * bool(negator) + verb
    elif _says_nothing(verb, subject, thing, bool(complaint or negator)):
        return ""
    elif complaint == "不够" or not negator:
        said = complaint + verb
    else:
        said = _negated(verb, plain_word(predicate), negator)
    modal = _MODALS.get(modality, "")
    if modal and modal != "如果":
        said = "不" + modal + verb if negator and modal != "可能" else modal + said
    phrase = " ".join(filter(None, (modal if modal == "如果" else "", subject, said, thing)))
    if happened is False and not negator:
        return phrase + _DENIED
    return phrase + _OPEN if happened is None and not modal else phrase


def _says_nothing(verb: str, subject: str, thing: str, is_marked: bool) -> bool:
    if verb in words.INTRODUCING:
        return True
    if verb in words.LINKING:
        return not (subject and thing)
    if verb in words.TRANSITIVE:
        return not thing or thing in words.SOMEBODY and not is_marked
    if subject or thing:
        return False
    if verb in words.GRADABLE and is_marked:
        return False
    return len(verb) < 2 or verb in words.SLIM


def _negated(verb: str, predicate: str, negator: str) -> str:
    if verb == "有":
        return "没有"
    if len(verb) == 2 and verb.endswith(_REACHED):
        return "没" + verb
    if "不" in predicate[1:] and predicate[0] != "不":
        return predicate
    return negator + verb
