"""Events as subject, predicate, object."""

from itertools import product
from typing import Any, NamedTuple


class Triple(NamedTuple):
    """Three strings. An event with no agent or no patient has "" in its place.

    Negation and modality are prefixes of `predicate` ("not:去", "future:收购", "not:possible:来"), not
    further fields, so no unpacking, table or comparison can turn a denial or a plan into a fact. In the same
    way the other party is the object "party:银行", which is not what was borrowed.
    """

    subject: str
    predicate: str
    object: str


def triples(record: dict[str, Any], *, embedded: bool = False) -> list[Triple]:
    """One triple for each pair of an agent and a patient, and at least one for each event."""
    events = [*record["events"], *(record.get("embedded_events", ()) if embedded else ())]
    return [
        Triple(agent, qualified_predicate(event), patient)
        for event in events
        for agent, patient in product(_texts(event, "A"), _texts(event, "P"))
    ]


def qualified_predicate(event: dict[str, Any]) -> str:
    """The predicate's text, bare only if the event is asserted and not negated."""
    negation = "not:" if event["negated"] else ""
    modality = "" if event["modality"] == "asserted" else f"{event['modality']}:"
    return f"{negation}{modality}{_plain(event['predicate']['text'])}"


def _texts(event: dict[str, Any], role: str) -> list[str]:
    return [_qualified(argument) for argument in event["arguments"] if argument["role"] == role] or [""]


def _qualified(argument: dict[str, Any]) -> str:
    return (f"{argument['kind']}:" if "kind" in argument else "") + _plain(argument["text"])


def _plain(phrase: str) -> str:
    from ..text.plain import plain_text  # the package imports this module, and those patterns are slow to compile

    return plain_text(phrase)
