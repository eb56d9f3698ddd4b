"""The definition of the gold standard: atomic events derived by rule from a semantic dependency graph.

The graphs were annotated by the organisers of SemEval-2016 Task 9 (Che, Shao, Liu and Ding).
"""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

from ..labels import Record

ROLE_OF = {
    label: role
    for role, labels in {
        "A": "Agt Exp Aft Poss",
        "P": "Pat Cont Prod Clas Belg Datv Orig Cons",
        "T": "Time Tini Tfin TDur Trang",
        "L": "Loc Lini Lfin Lthru Dir",
    }.items()
    for label in labels.split()
}
# label -> (link type, whether the dependency's head is the link's source)
LINK_OF = {
    **dict.fromkeys(("dCont", "dPat", "dClas", "dDatv", "dExp", "dBelg"), ("content", True)),
    **dict.fromkeys(("eResu", "dCons"), ("cause", True)),
    **dict.fromkeys(("eCau", "dReas"), ("cause", False)),
    **dict.fromkeys(("eCond", "eSupp"), ("condition", False)),
    "eInf": ("condition", True),
    "ePurp": ("purpose", True),
    "eAdvt": ("contrast", True),
    "eConc": ("contrast", False),
}
VERB_TAGS = {"VV", "VE", "VC", "VA"}
NEVER_PREDICATE_TAGS = {"M", "CD", "NR", "PN", "DEG", "PU"}
BYLINE_WORDS = {"电", "文", "图"}
MARKER_LABELS = {"mPrep", "mConj", "mPunc", "mTone"}
OPENERS, CLOSERS, BLOCK_ENDS = set("《“「‘（"), set("》”」’）"), set("，；：。！？,;:!?")


class Sentence:
    """`heads` has each word's (head, label) pairs, counted from 0; the root's head is -1."""

    def __init__(self, words: list[str], tags: list[str], heads: list[list[tuple[int, str]]]) -> None:
        self.words, self.tags, self.heads = words, tags, heads
        self.children: dict[int, list[tuple[int, str]]] = defaultdict(list)
        for i, pairs in enumerate(heads):
            for head, label in pairs:
                self.children[head].append((i, label))
        self.offsets = [0]
        for word in words:
            self.offsets.append(self.offsets[-1] + len(word))
        self.clause_heads = self.find_clause_heads()
        self.predicates = sorted(filter(self.is_verbal, self.clause_heads))

    def is_verbal(self, i: int) -> bool:
        """A verb, or a word used as one: the textbook part's POS tags are often wrong."""
        if self.tags[i] in VERB_TAGS:
            return True
        if self.tags[i] in NEVER_PREDICATE_TAGS or self.words[i] in BYLINE_WORDS:
            return False
        return any(ROLE_OF.get(label) in ("A", "P") and label != "Poss" for _, label in self.children[i])

    def find_clause_heads(self) -> set[int]:
        """The root and the verbs under it through event relations and nested clauses.

        Relative clauses are left out: they stay inside the phrase that they modify.
        """
        found, todo = set(), [i for i, _ in self.children[-1]]
        while todo:
            i = todo.pop()
            if i not in found:
                found.add(i)
                todo += [
                    k for k, label in self.children[i] if label[0] in "ed" and label != "dDesc" and self.is_verbal(k)
                ]
        return found

    def phrase(self, head: int) -> tuple[int, int]:
        """The unbroken run of the head's subtree, less prepositions and punctuation at its edges."""
        inside, todo = set(), [head]
        while todo:
            i = todo.pop()
            if i not in inside and i not in self.clause_heads:
                inside.add(i)
                todo += [k for k, _ in self.children[i]]
        first = last = head
        while first - 1 in inside:
            first -= 1
        while last + 1 in inside:
            last += 1
        while first < head and self.is_marker(first) and self.words[first] not in OPENERS:
            first += 1
        while last > head and self.is_marker(last) and self.tags[last] != "LC" and self.words[last] not in CLOSERS:
            last -= 1
        return first, last + 1

    def is_marker(self, i: int) -> bool:
        return self.tags[i] in ("PU", "P", "BA") or all(label in MARKER_LABELS for _, label in self.heads[i])

    def flatten(self, arguments: list[tuple[int, int, str]]) -> tuple[dict[int, tuple[int, int, str]], dict[int, int]]:
        """Give each word one role. Return the spans by head, and each word's span head.

        A phrase with several roles shows P if a predicate on its left takes it as P, else the
        role under the nearest predicate. Where phrases overlap, the longer one wins.
        """
        role_of_head: dict[int, str] = {}
        for _, head, role in sorted(arguments, key=lambda a: (not (a[2] == "P" and a[0] < a[1]), abs(a[0] - a[1]))):
            role_of_head.setdefault(head, role)
        owner = {p: p for p in self.predicates}
        spans = {p: (p, p + 1, "Pred") for p in self.predicates}
        phrases = {head: self.phrase(head) for head in role_of_head}
        for head in sorted(phrases, key=lambda h: (phrases[h][0] - phrases[h][1], h)):
            if head in owner:
                continue
            first = last = head
            while first - 1 >= phrases[head][0] and first - 1 not in owner:
                first -= 1
            while last + 1 < phrases[head][1] and last + 1 not in owner:
                last += 1
            owner.update(dict.fromkeys(range(first, last + 1), head))
            spans[head] = (first, last + 1, role_of_head[head])
        return spans, owner

    def clauses(self, owner: dict[int, int]) -> Iterator[tuple[int, int]]:
        """Cut after punctuation outside any phrase, where both sides keep a predicate."""
        cuts = [0]
        for i, word in enumerate(self.words):
            if word not in BLOCK_ENDS or i in owner:
                continue
            if any(cuts[-1] <= p < i for p in self.predicates) and any(p > i for p in self.predicates):
                cuts.append(i + 1 + (self.words[i + 1] in CLOSERS))
        return pairwise([*cuts, len(self.words)])

    def chars(self, first: int, end: int) -> dict[str, int]:
        return {"start": self.offsets[first], "end": self.offsets[end]}

    def record(self) -> Record:
        arguments = [
            (p, k, ROLE_OF[label])
            for p in self.predicates
            for k, label in self.children[p]
            if label in ROLE_OF and k not in self.clause_heads and self.tags[k] != "PU"
        ]
        spans, owner = self.flatten(arguments)
        index = {p: n for n, p in enumerate(self.predicates)}
        links = []
        for p in self.predicates:
            for k, label in self.children[p]:
                if label in LINK_OF and k in index:
                    kind, forward = LINK_OF[label]
                    source, target = (p, k) if forward else (k, p)
                    links.append({"type": kind, "source": index[source], "target": index[target]})
        return {
            "text": "".join(self.words),
            "words": self.words,
            "tags": self.tags,
            "roles": [spans[owner[i]][2] if i in owner else "N" for i in range(len(self.words))],
            "spans": [{"role": role, **self.chars(a, b)} for a, b, role in sorted(spans.values())],
            "clauses": [self.chars(a, b) for a, b in self.clauses(owner)],
            "events": [
                {
                    "predicate": self.chars(p, p + 1),
                    "negated": sum(label == "mNeg" for _, label in self.children[p]) % 2 == 1,
                    "arguments": [
                        {"role": role, **self.chars(a, b)}
                        for a, b, role in sorted({(*spans[owner[k]][:2], r) for q, k, r in arguments if q == p})
                    ],
                }
                for p in self.predicates
            ],
            "links": links,
        }
