"""`token._.atomic_role` and `doc._.event_graph`, registered on import, and the keys in `doc.spans`."""

from spacy.tokens import Doc, Token

from .event_graph import EventGraph
from .storage import get_role, set_role

ROLES_KEY = "atomic_roles"
CLAUSES_KEY = "event_clauses"
SLOTS_KEY = "event_roles"

Token.set_extension("atomic_role", getter=get_role, setter=set_role, force=True)
Doc.set_extension("event_graph", getter=EventGraph, force=True)
