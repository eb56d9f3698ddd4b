"""Score `read_time` on two libraries' own test cases, beside JioNLP and dateparser where they are installed.

    python benchmarks/dates.py CORPORA/times [--misses]

Each reader gets a case's phrase and its reference date. Right means the starting day, or the last day where the start
is open. Where a case has a past and a future reading, either counts. Durations are compared to within 1%, and times
without a day by hour and minute. Where a case has no date (2月30日, 每周三), giving none is right.
"""

import argparse
import contextlib
import datetime
import io
import json
import re
from collections import Counter
from collections.abc import Callable, Iterator
from importlib.util import find_spec
from math import isclose
from pathlib import Path
from typing import Any, NamedTuple

from spacy_atomic_events.times import read_time

# A day or a moment in ISO 8601, a duration in seconds, or nothing.
Answer = str | float | None
SECONDS = {"year": 365 * 86400, "month": 30 * 86400, "week": 7 * 86400, "day": 86400, "hour": 3600, "minute": 60}
SECONDS["second"] = 1
DURATION = re.compile(r"P(?:(\d+)Y)?(?:(\d+)M)?(?:(\d+)W)?(?:(\d+)D)?(?:T(?:(\d+)H)?(?:(\d+)M)?(?:(\d+)S)?)?")


class Case(NamedTuple):
    phrase: str
    reference: datetime.datetime
    answers: set[Answer]


def recognizers_cases(path: Path) -> Iterator[Case]:
    for case in json.loads(path.read_text(encoding="utf-8-sig")):
        reference = case.get("Context", {}).get("ReferenceDateTime", "2017-03-22T00:00:00")
        for result in case["Results"]:
            readings = [result["Value"].get(key) or {} for key in ("PastResolution", "FutureResolution")]
            if answers := {recognizers_answer(reading) for reading in readings if reading}:
                yield Case(result["Text"], datetime.datetime.fromisoformat(reference[:19]), answers)


def recognizers_answer(reading: dict[str, str]) -> Answer:
    if "duration" in reading:
        return float(reading["duration"])
    if "time" in reading:
        return "T" + reading["time"][:5]
    day = next(reading[key] for key in ("date", "dateTime", "startDate", "startDateTime") if key in reading)[:10]
    return None if day == "0001-01-01" else day


def jionlp_cases(path: Path) -> Iterator[Case]:
    for line in path.read_text(encoding="utf-8").splitlines():
        case = json.loads(line)
        answer = jionlp_answer(case["expected"])
        yield Case(case["text"], jionlp_base(case["base"]), {answer[:10] if isinstance(answer, str) else answer})


def jionlp_base(base: Any) -> datetime.datetime:
    """A moment, a timestamp, or the first fields of a date. Without one, the file's usual day stands in."""
    if isinstance(base, int | float):
        return datetime.datetime.fromtimestamp(base + 8 * 3600, datetime.timezone.utc).replace(tzinfo=None)
    if isinstance(base, dict | list):
        fields = list(base.values() if isinstance(base, dict) else base)
        return datetime.datetime(*fields, *[1] * (3 - len(fields)))
    return datetime.datetime.fromisoformat(base or "2021-06-14").replace(tzinfo=None)


def jionlp_answer(result: Any) -> Answer:
    time = result.get("time") if isinstance(result, dict) else None
    if not time or result["type"] == "time_period":
        return None
    if result["type"] == "time_delta":
        time = time[0] if isinstance(time, list) else time
        return float(sum(count * SECONDS.get(unit, 86400) for unit, count in time.items() if count != "inf"))
    return str(time[1] if time[0] == "-inf" else time[0]).replace(" ", "T")


def ours(case: Case) -> Answer:
    time = read_time(case.phrase, case.reference.date())
    if time and "duration" in time:
        counts = DURATION.fullmatch(time["duration"]).groups()
        return float(sum(int(count or 0) * size for count, size in zip(counts, SECONDS.values(), strict=True)))
    return time and (time["from"] or time["to"])


def jionlp(case: Case) -> Answer:
    with contextlib.redirect_stdout(io.StringIO()):
        from jionlp import parse_time
    try:
        return jionlp_answer(parse_time(case.phrase, time_base=case.reference))
    except Exception:  # It raises several kinds of error for a phrase that it cannot read.
        return None


def dateparser(case: Case) -> Answer:
    from dateparser import parse

    settings = {"RELATIVE_BASE": case.reference, "PREFER_DAY_OF_MONTH": "first", "PREFER_MONTH_OF_YEAR": "first"}
    moment = parse(case.phrase, languages=["zh"], settings=settings)
    return moment and moment.isoformat()


def verdict(case: Case, answer: Answer) -> str:
    if isinstance(answer, float):  # The libraries differ on the length of half a year.
        answer = next(
            (gold for gold in case.answers if isinstance(gold, float) and isclose(gold, answer, rel_tol=0.01)), answer
        )
    forms = {answer[:10], answer[10:16]} if isinstance(answer, str) else {answer}
    return "right" if forms & case.answers else "unanswered" if answer is None else "wrong"


def shares(counts: Counter[str]) -> str:
    return " / ".join(f"{100 * counts[key] / counts.total():.0f}" for key in ("right", "wrong", "unanswered"))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path, help="the folder with *Parser.json and jionlp.jsonl")
    parser.add_argument("--misses", action="store_true", help="list the cases that we do not get right")
    options = parser.parse_args()
    readers: dict[str, Callable[[Case], Answer]] = {"Ours": ours}
    readers |= {
        name: read for name, read in (("JioNLP", jionlp), ("dateparser", dateparser)) if find_spec(name.lower())
    }
    files = {path.name: list(recognizers_cases(path)) for path in sorted(options.folder.glob("*Parser.json"))}
    files["All of Recognizers-Text"] = [case for cases in files.values() for case in cases]
    files["jionlp.jsonl"] = list(jionlp_cases(options.folder / "jionlp.jsonl"))
    print(f"| Right / wrong / unanswered, % | Cases | {' | '.join(readers)} |\n|---|--:|{'--:|' * len(readers)}")
    for name, cases in files.items():
        cells = [shares(Counter(verdict(case, read(case)) for case in cases)) for read in readers.values()]
        print(f"| {name} | {len(cases)} | {' | '.join(cells)} |")
    if options.misses:
        for case in files["All of Recognizers-Text"] + files["jionlp.jsonl"]:
            if verdict(case, answer := ours(case)) != "right":
                print(case.phrase, case.reference.date(), answer, *case.answers, sep="\t")


if __name__ == "__main__":
    main()
