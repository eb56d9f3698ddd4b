"""Whether the text presents each event as so, and who is said to claim it."""

import re
from bisect import bisect_left, bisect_right

from ..labels import Record
from ..text.plain import plain_text
from .folding import fold_document, words
from .governors import ABSENCE, ALLEGED, CUE, ENDED, FAILED, GOVERNS, NEARLY, NOBODY, PROSPECT, RUMOURED, Governs

REACH = 120  # no cue governs an event further away than this

_CLAUSE_END = re.compile(r"[,;:。!?\n]|并(?!购)|后|而|但")
_RUMOUR_END = re.compile(r"[;。!?\n]|但|不过|然而|对此|实际上|事实上|随后")
_BEFORE_BARE_RUMOUR = re.compile(r"(?:^|[\s,;:。!?(“]|市场|外界|坊间|业界|媒体?|有|日前|此前|近日|一度)$")
_AFTER_BARE_RUMOUR = re.compile("[统播承递输达授奇媒记真染感动入到至给往向遍来世教唱送球导销单言闻说回开于了]")
_BEFORE_A_NOUN = ("了", "的", "该", "上述", "这一", "这些", "对于", "澄清", "回应", "证实", "否认")
_NOT_SO = re.compile(r"(?:不|未|没有?|无|拟|将|会|可能|或|如果?|若|是否|避免|防止)[^,;。]?$")
_BARE_OUTCOME = re.compile(r"[^,;。]*(?:,(?:但是?|却|可惜?|不过|然而|结果|最终|最后|终|均|都|也|仍|以|宣?告)*)?")
_HAS_AN_OUTCOME = words("宣告 遭遇 遭到 遭受 经历 面临 面对 接受 参加 参与 为 以 告 归于")
_ANOTHER_STEP = re.compile("[后时因]|由于")
_OPEN = frozenset(("conditional", "question"))


def add_happened(record: Record) -> None:
    """Give every event `happened`, and a reported one its `source`."""
    events, embedded = record["events"], record.get("embedded_events", ())
    if not events and not embedded:
        return
    text = fold_document(record["text"])
    for group in (events, embedded):
        for event in group:
            predicate = event["predicate"]
            if "source" in event:
                del event["source"]
            if event["negated"]:
                event["happened"] = None if event["modality"] in _OPEN else False
            elif event["modality"] != "asserted":
                event["happened"] = None
            else:
                is_absent = text[predicate["start"] : predicate["end"]] in ABSENCE
                event["happened"] = not is_absent and not event.get("key", "").startswith("not:")
    ruled = _follow_cues(text, record) if CUE.search(text) else set()
    if record["links"]:
        _follow_links(text, record, ruled)
    if embedded:
        _follow_hosts(text, record)


def _verb(text: str, event: Record) -> str:
    return plain_text(text[event["predicate"]["start"] : event["predicate"]["end"]])


def _follow_links(text: str, record: Record, ruled: set[int]) -> None:
    """In the text's order, so that a chain (称 → 否认 → 收购) is followed from its top."""
    events = record["events"]
    for source, target in sorted([(k["source"], k["target"]) for k in record["links"] if k["type"] == "content"]):
        governor, event = events[source], events[target]
        kind, so = GOVERNS.get(_verb(text, governor)), governor["happened"]
        agents = [a for a in governor["arguments"] if a["role"] == "A"] if kind is Governs.SAYS else ()
        if claimant := agents[0] if agents else governor.get("source"):
            event["source"] = dict(claimant)
        if kind is Governs.DENIES:
            if event["predicate"]["start"] not in ruled or not so:
                _deny(event, so)
        elif kind is Governs.OPENS:
            is_unwanted = so is False and event["modality"] == "intended"
            _deny(event, is_unwanted)
        elif not so and kind is not Governs.PRESUMES:
            entailed = kind in (Governs.ENTAILS, Governs.FINDS) and not event["negated"]
            event["happened"] = so if entailed else None


def _deny(event: Record, so: bool | None = True) -> None:
    """To deny that something did not happen is not to assert it."""
    event["happened"] = False if so and not event["negated"] else None


def _follow_cues(text: str, record: Record) -> set[int]:
    """Returns the offsets of the predicates that a cue denied."""
    events = sorted([*record["events"], *record.get("embedded_events", ())], key=lambda e: e["predicate"]["start"])
    starts = [event["predicate"]["start"] for event in events]
    embedded = set(map(id, record.get("embedded_events", ())))
    ruled = set()
    for match in CUE.finditer(text):
        cue, (start, end) = match[0], match.span()
        before = text[max(0, start - 4) : start]
        following = bisect_left(starts, end)
        own = events[following - 1] if following and events[following - 1]["predicate"]["end"] > start else None
        if cue in RUMOURED:
            if cue == "传" and (not _BEFORE_BARE_RUMOUR.search(before) or _AFTER_BARE_RUMOUR.match(text, end)):
                continue
            if not text.startswith(("中的", "的", "。"), end) and not before.endswith(_BEFORE_A_NOUN):
                for event in events[following : bisect_left(starts, _limit(_RUMOUR_END, text, end))]:
                    event["happened"] = None
            continue
        so = own["happened"] if own else not _NOT_SO.search(before)
        limit = _limit(_CLAUSE_END, text, end)
        if cue not in FAILED and following < len(events) and starts[following] < limit:
            event = events[following]
            if cue in ALLEGED:
                # In 因涉嫌走私被捕, the arrest is no allegation.
                if "被" not in text[max(end, starts[following] - 1) : starts[following] + 1]:
                    event["happened"] = None
            elif cue in NEARLY:
                event["happened"] = False
            elif cue in NOBODY:
                _deny(event)
            elif _governs(text, own, end, starts[following], id(event) in embedded):
                _deny(event, so)
                ruled.add(starts[following])
        elif (cue in FAILED or cue in ENDED and limit - end <= 1) and so and not text.startswith("的", end):
            last = bisect_right(starts, start - 1) - 1
            if last >= 0 and _ends_so(text, events[last], start):
                _deny(events[last])
    return ruled


def _limit(ending: re.Pattern[str], text: str, start: int) -> int:
    found = ending.search(text, start, start + REACH)
    return found.start() if found else min(len(text), start + REACH)


def _governs(text: str, own: Record | None, end: int, predicate: int, is_embedded: bool) -> bool:
    """Not where the verb has an object before the next one (拒绝邀请离开), or is a modifier (被取消的航班起飞了)."""
    if own is None:
        return predicate == end
    if is_embedded:
        return False
    return text[end] != "的" and not any(
        argument["role"] == "P" and "kind" not in argument and end <= argument["start"] < argument["end"] <= predicate
        for argument in own["arguments"]
    )


def _ends_so(text: str, event: Record, start: int) -> bool:
    """Whether the outcome at `start` is this event's: 收购工厂失败, or 收购工厂，但最终失败."""
    predicate = event["predicate"]
    if start - predicate["end"] > REACH or _verb(text, event) in GOVERNS or _verb(text, event) in _HAS_AN_OUTCOME:
        return False
    between = text[predicate["end"] : start]
    return bool(_BARE_OUTCOME.fullmatch(between)) and not _ANOTHER_STEP.search(between)


def _follow_hosts(text: str, record: Record) -> None:
    """An event inside a phrase is taken for granted, unless the phrase names a prospect, or is itself denied."""
    hosts: dict[int, tuple[Record, Record]] = {}
    for event in record["events"]:
        for argument in event["arguments"]:
            if argument["end"] - argument["start"] > 3:
                hosts[argument["start"]] = event, argument
    starts = sorted(hosts)
    for event in record["embedded_events"]:
        predicate = event["predicate"]
        at = bisect_right(starts, predicate["start"])
        if not at or event["happened"] is False:
            continue
        host, phrase = hosts[starts[at - 1]]
        if phrase["end"] < predicate["end"]:
            continue
        rest = text[predicate["end"] : phrase["end"]]
        if phrase["role"] == "T":
            if host["happened"] is None and host["modality"] in ("future", "conditional", "required"):
                event["happened"] = None
        elif "的" not in rest or PROSPECT.search(rest[-4:]):
            kind = GOVERNS.get(_verb(text, host))
            if kind is Governs.DENIES:
                _deny(event, host["happened"])
            elif _verb(text, host) in ABSENCE and "的" in rest:
                _deny(event)
            elif "的" in rest or kind is Governs.OPENS:
                event["happened"] = None
