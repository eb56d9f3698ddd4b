from spacy import displacy
from spacy.tokens import Doc, Span
from spacy.vocab import Vocab

from spacy_atomic_events.views.colors import ROLE_COLORS


def test_the_span_style_finds_each_roles_colour_by_entry_point():
    assert set(ROLE_COLORS) == {"A", "Pred", "P", "T", "L"}
    doc = Doc(Vocab(), words=["词"])
    for role, color in ROLE_COLORS.items():
        doc.spans["atomic_roles"] = [Span(doc, 0, 1, role)]
        markup = displacy.render(doc, style="span", options={"spans_key": "atomic_roles"}, jupyter=False)
        assert f"background: {color}" in markup
