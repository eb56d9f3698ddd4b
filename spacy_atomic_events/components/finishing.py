"""A Doc's record with all its fields: what is stored, what other components add, and the last stages."""

import datetime
from typing import TYPE_CHECKING

from ..completion import complete
from ..garbage import CollectorPaused
from ..labels import Record
from .enrich import enrich
from .storage import get_date, read_record

if TYPE_CHECKING:
    from spacy.tokens import Doc


def finished_record(doc: "Doc") -> Record:
    with CollectorPaused():
        record, day = read_record(doc), get_date(doc)
        enrich(record, doc)
        complete(record, datetime.date.fromisoformat(day) if day else None)
    return record
