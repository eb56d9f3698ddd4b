"""The last stages, which need only the record. A Doc's graph passes through them whenever it is read."""

import datetime

from .answers.frames import add_frames
from .answers.happened import add_happened
from .answers.inheritance import add_inherited
from .answers.names import add_names
from .counts.keys import add_keys
from .labels import Record
from .slots.naming import name_slots
from .times.resolving import add_times


def complete(record: Record, date: datetime.date | None = None) -> None:
    """`date` is the day on which the text was written."""
    mentions = record.pop("mentions", [])
    if record.get("slots"):
        name_slots(record)
    add_keys(record)
    add_happened(record)
    add_times(record, date)
    add_names(record, mentions)
    add_inherited(record)
    add_frames(record)
