"""The label sets that every layer shares. Their order is part of the stored formats."""

from typing import Any

# A document's phrases, clauses, events and links as JSON-ready values: see docs/output.md.
Record = dict[str, Any]
RECORD_VERSION = 1

ROLES = ("A", "Pred", "P", "T", "L", "N")
A, PRED, P, T, L, N = range(len(ROLES))
ROLE_IDS = {role: i for i, role in enumerate(ROLES)}

LINK_TYPES = ("content", "cause", "condition", "purpose", "contrast")
CIRCUMSTANCES = ("amount", "means", "cause")
NAME_TYPES = ("person", "body", "place")
MODALITIES = ("asserted", "future", "possible", "intended", "required", "conditional", "question")

# What the rules can make a phrase to a predicate: nothing, an argument or a link's target. An encoder may add more.
EDGES = ("none", "A", "P", "T", "L", *LINK_TYPES)

# A character's role class is the role's id where a phrase begins (N has only this class),
# and INSIDE + the role's id where a phrase goes on.
INSIDE = len(ROLES)

# The Chinese Treebank's parts of speech.
TAGS = (
    "NN", "NR", "NT", "PN", "VV", "VA", "VC", "VE", "AD", "JJ", "CD", "OD", "DT", "M", "P", "LC",
    "CC", "CS", "DEC", "DEG", "DER", "DEV", "AS", "SP", "MSP", "ETC", "BA", "SB", "LB", "IJ", "ON", "PU",
)  # fmt: skip
