# cython: boundscheck=True
"""The loops that make a record's dicts: see events/writer.py.

Each class holds rows in text order, over texts that were joined. `write` adds those of one text, which begins at the
offset `base`, and so must be given the texts in order. It returns whether all rows are now written.
"""

cimport cython

# To copy a dict and set its values is faster than to grow one key by key.
cdef dict _PHRASE = dict.fromkeys(("start", "end", "text"))
cdef dict _SPAN = dict.fromkeys(("role", *_PHRASE))
cdef dict _ARGUMENT = dict.fromkeys((*_SPAN, "confidence", "head"))
cdef dict _EVENT = dict.fromkeys(("predicate", "negated", "modality", "confidence", "arguments", "circumstances"))


cdef inline dict filled(dict shape, object start, object end, str text):
    cdef dict made = shape.copy()
    made["start"], made["end"], made["text"] = start, end, text
    return made


@cython.no_gc
cdef class GraphRows:
    """`starts` and `ends` are the words' offsets, and `first`, `end` and `heads` count words.

    A phrase is a span if `roles` names its kind. A label's meaning is the list that its edge goes to, its name
    there, and its kind or None.
    """

    cdef const int[::1] starts, ends, first, end, kinds, heads, predicates, modalities, sources, targets, labels
    cdef const unsigned char[::1] negated, inferred
    cdef const double[::1] event_confidence, edge_confidence
    cdef tuple roles, modality_names, meanings
    cdef Py_ssize_t phrase, event, edge  # the next of each

    def __init__(self, tuple words, tuple phrases, tuple events, tuple edges):
        self.starts, self.ends = words
        self.first, self.end, self.kinds, self.heads, self.roles = phrases
        self.predicates, self.negated, self.modalities, self.event_confidence, self.modality_names = events
        self.sources, self.targets, self.labels, self.inferred, self.edge_confidence, self.meanings = edges

    def write(self, dict record, Py_ssize_t base):
        cdef str text = record["text"]
        cdef Py_ssize_t low = self.phrase, start, end, p
        cdef list texts = [], spans = record["spans"]
        cdef dict span
        while self.phrase < self.first.shape[0] and self.starts[self.first[self.phrase]] <= base + len(text):
            p = self.phrase
            start, end = self.starts[self.first[p]] - base, self.ends[self.end[p] - 1] - base
            texts.append(phrase := text[start:end])
            if self.kinds[p] < len(self.roles):
                span = filled(_SPAN, start, end, phrase)
                span["role"] = self.roles[self.kinds[p]]
                spans.append(span)
            self.phrase += 1
        cdef list events = [None] * len(texts), numbers = [None] * len(texts)
        self.write_events(record, base, low, texts, events, numbers)
        self.write_edges(record, base, low, texts, events, numbers)
        return self.phrase == self.first.shape[0]

    cdef write_events(self, dict record, Py_ssize_t base, Py_ssize_t low, list texts, list events, list numbers):
        """The lists have an entry for each of the record's phrases, the first of which is row `low`."""
        cdef Py_ssize_t i, p
        cdef list own
        cdef dict event
        while self.event < self.predicates.shape[0] and self.predicates[self.event] < self.phrase:
            i, p = self.event, self.predicates[self.event]
            own = record["events" if self.kinds[p] < len(self.roles) else "embedded_events"]
            events[p - low] = event = _EVENT.copy()
            numbers[p - low] = len(own)
            event["predicate"] = filled(
                _PHRASE, self.starts[self.first[p]] - base, self.ends[self.end[p] - 1] - base, texts[p - low]
            )
            event["negated"], event["modality"] = self.negated[i] != 0, self.modality_names[self.modalities[i]]
            event["confidence"], event["arguments"], event["circumstances"] = self.event_confidence[i], [], []
            own.append(event)
            self.event += 1

    cdef write_edges(self, dict record, Py_ssize_t base, Py_ssize_t low, list texts, list events, list numbers):
        cdef Py_ssize_t e, p, q, head_start, head_end
        cdef str text = record["text"], field
        cdef dict argument
        cdef object start, end
        while self.edge < self.sources.shape[0] and self.sources[self.edge] < self.phrase:
            e, p, q = self.edge, self.sources[self.edge], self.targets[self.edge]
            self.edge += 1
            if not (low <= min(p, q) and q < self.phrase and events[p - low] is not None):
                raise ValueError("an edge is out of order, or leaves its text")
            field, name, kind = self.meanings[self.labels[e]]
            if field == "links":
                (<list>record[field]).append({"type": name, "source": numbers[p - low], "target": numbers[q - low]})
                continue
            start, end, phrase = self.starts[self.first[q]] - base, self.ends[self.end[q] - 1] - base, texts[q - low]
            if field == "arguments":
                argument = filled(_ARGUMENT, start, end, phrase)
                argument["role"], argument["confidence"] = name, self.edge_confidence[e]
                if self.end[q] - self.first[q] == 1:
                    argument["head"] = filled(_PHRASE, start, end, phrase)
                else:
                    head_start, head_end = self.starts[self.heads[q]] - base, self.ends[self.heads[q]] - base
                    argument["head"] = filled(_PHRASE, head_start, head_end, text[head_start:head_end])
                if self.inferred[e]:
                    argument["inferred"] = True
                if kind is not None:
                    argument["kind"] = kind
            else:
                argument = {"type": name, "start": start, "end": end, "text": phrase}
                argument["confidence"] = self.edge_confidence[e]
            (<list>(<dict>events[p - low])[field]).append(argument)


@cython.no_gc
cdef class ListedRows:
    """A layer's phrases, for the record's list `field`. It is made only if it has any."""

    cdef const int[::1] starts, ends
    cdef const int[:, :] layer
    cdef object field, types
    cdef Py_ssize_t row

    def __init__(self, tuple words, field, types, layer):
        self.starts, self.ends = words
        self.field, self.types, self.layer = field, types, layer

    def write(self, dict record, Py_ssize_t base):
        cdef str text = record["text"]
        cdef Py_ssize_t start, end
        while self.row < self.layer.shape[1] and self.starts[self.layer[0, self.row]] <= base + len(text):
            start, end = self.starts[self.layer[0, self.row]] - base, self.ends[self.layer[1, self.row] - 1] - base
            found = {"type": self.types[self.layer[2, self.row]], "start": start, "end": end, "text": text[start:end]}
            record.setdefault(self.field, []).append(found)
            self.row += 1
        return self.row == self.layer.shape[1]


@cython.no_gc
cdef class StretchRows:
    """Clauses or sentences, from their bounds in words. One runs to the next or to its text's end, less white space."""

    cdef const int[::1] starts, bounds
    cdef object field
    cdef Py_ssize_t row

    def __init__(self, starts, field, bounds):
        self.starts, self.field, self.bounds = starts, field, bounds

    def write(self, dict record, Py_ssize_t base):
        cdef str text = record["text"]
        cdef list own = record[self.field]
        cdef Py_ssize_t start, count = len(own)
        while self.row + 1 < self.bounds.shape[0]:
            if self.bounds[self.row] < self.bounds[self.row + 1]:  # a token may swallow a whole sentence
                start = self.starts[self.bounds[self.row]] - base
                if start > len(text):
                    break
                if own:
                    close(own[len(own) - 1], text, start)
                own.append({"start": start, "end": None})
            self.row += 1
        if len(own) > count:
            close(own[len(own) - 1], text, len(text))
        return self.row + 1 >= self.bounds.shape[0]


cdef close(dict stretch, str text, Py_ssize_t end):
    cdef Py_ssize_t start = stretch["start"]
    while end > start and text[end - 1].isspace():
        end -= 1
    stretch["end"] = end
