"""The loops that make a record's dicts: see events/writer.py."""


cdef inline dict phrase(str text, object start, object end):
    return {"start": start, "end": end, "text": text[start:end]}


def write_graph(list owners, list starts, list ends, list head_starts, list head_ends, list roles, object events,
                object edges, tuple meanings):
    """Add to the records. The lists have an entry a phrase; its role is None in another layer than the roles'.

    `events` gives rows of phrase, negated, modality and confidence, and `edges` of predicate, other phrase, label,
    inferred and confidence. A label's meaning is the list that it goes to, its name there, and its kind or None.
    """
    cdef Py_ssize_t n = len(owners), i, predicate
    cdef list texts = [None] * n, event_of = [None] * n, numbers = [None] * n, own
    cdef dict record, event, argument
    for i in range(n):
        record = owners[i]
        texts[i] = (<str>record["text"])[starts[i]:ends[i]]
        if roles[i] is not None:
            (<list>record["spans"]).append({"role": roles[i], "start": starts[i], "end": ends[i], "text": texts[i]})
    for i, negated, modality, sure in events:
        own = (<dict>owners[i])["embedded_events" if roles[i] is None else "events"]
        numbers[i] = len(own)
        event_of[i] = event = {
            "predicate": {"start": starts[i], "end": ends[i], "text": texts[i]},
            "negated": negated,
            "modality": modality,
            "confidence": sure,
            "arguments": [],
            "circumstances": [],
        }
        own.append(event)
    for predicate, i, label, inferred, sure in edges:
        record, event = owners[i], event_of[predicate]
        field, name, kind = meanings[label]
        if field == "arguments":
            argument = {
                "role": name,
                "start": starts[i],
                "end": ends[i],
                "text": texts[i],
                "confidence": sure,
                "head": phrase(record["text"], head_starts[i], head_ends[i]),
            }
            if inferred:
                argument["inferred"] = True
            if kind is not None:
                argument["kind"] = kind
            (<list>event[field]).append(argument)
        elif field == "links":
            (<list>record[field]).append({"type": name, "source": numbers[predicate], "target": numbers[i]})
        else:
            (<list>event[field]).append(
                {"type": name, "start": starts[i], "end": ends[i], "text": texts[i], "confidence": sure}
            )
