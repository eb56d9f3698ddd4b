"""The loops that make a record's dicts: see events/writer.py."""

# To copy a dict and set its values is faster than to grow one key by key.
cdef dict _PHRASE = dict.fromkeys(("start", "end", "text"))
cdef dict _SPAN = dict.fromkeys(("role", *_PHRASE))
cdef dict _ARGUMENT = dict.fromkeys((*_SPAN, "confidence", "head"))
cdef dict _EVENT = dict.fromkeys(("predicate", "negated", "modality", "confidence", "arguments", "circumstances"))


cdef inline dict filled(dict shape, object start, object end, str text):
    cdef dict made = shape.copy()
    made["start"], made["end"], made["text"] = start, end, text
    return made


def write_graph(list owners, list starts, list ends, list head_starts, list head_ends, list roles, object events,
                object edges, tuple meanings):
    """Add to the records. The lists have an entry a phrase; its role is None in another layer than the roles'.

    `events` gives rows of phrase, negated, modality and confidence, and `edges` of predicate, other phrase, label,
    inferred and confidence. A label's meaning is the list that it goes to, its name there, and its kind or None.
    """
    cdef Py_ssize_t n = len(owners), i, predicate
    cdef list texts = [None] * n, event_of = [None] * n, numbers = [None] * n, own
    cdef dict record, span, event, argument
    for i in range(n):
        record = owners[i]
        texts[i] = (<str>record["text"])[starts[i]:ends[i]]
        if roles[i] is not None:
            span = filled(_SPAN, starts[i], ends[i], texts[i])
            span["role"] = roles[i]
            (<list>record["spans"]).append(span)
    for i, negated, modality, sure in events:
        own = (<dict>owners[i])["embedded_events" if roles[i] is None else "events"]
        numbers[i] = len(own)
        event_of[i] = event = _EVENT.copy()
        event["predicate"] = filled(_PHRASE, starts[i], ends[i], texts[i])
        event["negated"], event["modality"], event["confidence"] = negated, modality, sure
        event["arguments"], event["circumstances"] = [], []
        own.append(event)
    for predicate, i, label, inferred, sure in edges:
        record, event = owners[i], event_of[predicate]
        field, name, kind = meanings[label]
        if field == "arguments":
            argument = filled(_ARGUMENT, starts[i], ends[i], texts[i])
            argument["role"], argument["confidence"] = name, sure
            head = (<str>record["text"])[head_starts[i]:head_ends[i]]
            argument["head"] = filled(_PHRASE, head_starts[i], head_ends[i], head)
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
