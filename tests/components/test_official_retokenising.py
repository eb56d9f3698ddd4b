"""Our spans and graph behind spaCy's own Chinese pipeline and `merge_entities`."""

import pytest
import spacy
from spacy.tokens import Doc, DocBin

pytest.importorskip("zh_core_web_sm", reason="needs spaCy's zh_core_web_sm")

TEXT = "2024年3月5日，中国人民银行在北京发布了报告，记者随后采访了行长。"


def test_spans_are_right_and_the_doc_is_saved_after_merge_entities():
    nlp = spacy.load("zh_core_web_sm", exclude=["parser"])
    for name in ("event_clause_splitter", "atomic_event_tagger"):
        nlp.add_pipe(name)
    unmerged = nlp(TEXT)
    wanted = {key: [(span.text, span.label_) for span in group] for key, group in unmerged.spans.items()}
    nlp.add_pipe("merge_entities")
    doc = nlp(TEXT)
    assert len(doc) < len(unmerged) and wanted["atomic_roles"] and wanted["event_clauses"]
    (from_bin,) = DocBin().from_bytes(DocBin(docs=[doc], store_user_data=True).to_bytes()).get_docs(nlp.vocab)
    for copy in (doc, doc.copy(), Doc(nlp.vocab).from_bytes(doc.to_bytes()), from_bin):
        assert {key: [(span.text, span.label_) for span in group] for key, group in copy.spans.items()} == wanted
        assert copy._.event_graph.triples() == unmerged._.event_graph.triples()
