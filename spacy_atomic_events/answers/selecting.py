"""Keep the events that are about something, or that happened."""

from ..errors import AtomicEventsError
from ..labels import Record
from ..text.plain import plain_text
from .folding import fold
from .happened import add_happened


def keep_events(record: Record, about: str | None = None, happened: bool = False) -> None:
    """Remove the other events, with their links and frames. `spans` and `slots` stay."""
    if about is None and not happened:
        return
    topic = None if about is None else Topic(about)
    if happened and any("happened" not in event for event in record["events"]):
        add_happened(record)

    def is_kept(event: Record) -> bool:
        return (not happened or event["happened"] is True) and (topic is None or topic.is_in(event))

    kept = [i for i, event in enumerate(record["events"]) if is_kept(event)]
    number = {old: new for new, old in enumerate(kept)}
    record["events"] = [record["events"][i] for i in kept]
    record["links"] = [
        {**link, "source": number[link["source"]], "target": number[link["target"]]}
        for link in record["links"]
        if link["source"] in number and link["target"] in number
    ]
    if "embedded_events" in record:
        record["embedded_events"] = list(filter(is_kept, record["embedded_events"]))
    if "frames" in record:
        # Nothing says that a deal without an event happened.
        record["frames"] = [
            {**frame, "event": number.get(frame["event"])}
            for frame in record["frames"]
            if frame["event"] in number
            or (frame["event"] is None and not happened and topic and any(map(topic.is_said_by, frame["slots"])))
        ]


class Topic:
    """A name or word, in either script, width and case, and with or without spaces."""

    def __init__(self, about: str) -> None:
        if not isinstance(about, str) or not about.strip():
            raise AtomicEventsError(f"{about!r} is nothing to look for. Give `about` a name or a word, such as 昆明.")
        self._word = _plain(about)

    def is_in(self, event: Record) -> bool:
        return any(
            self.is_said_by(phrase)
            for field in ("arguments", "inherited", "circumstances")
            for phrase in event.get(field, ())
        )

    def is_said_by(self, phrase: Record) -> bool:
        wordings = [phrase["text"], *phrase.get("names", ())]
        if "refers_to" in phrase and len(wordings) == 2:  # a pair's spans whatever stands between the two
            wordings.append(phrase["refers_to"]["text"])
        return self._word in _plain("\0".join(map(plain_text, wordings)))


def _plain(text: str) -> str:
    return "".join(fold(text).split())
