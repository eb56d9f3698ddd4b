"""Write saved.tar.xz. It runs only with a built checkout of commit 922ebd7 first on PYTHONPATH.

The archive holds a narrow pipeline that this commit trained on the sentences below (labelled by its bundled model)
and saved, and what the pipeline gave for TEXTS: as records, as slots behind the bundled model, and as a DocBin.
"""

import json
import random
import tarfile
import tempfile
from pathlib import Path

import numpy as np
import spacy
from spacy.tokens import DocBin
from spacy.training import Example
from spacy.util import fix_random_seed
from thinc.api import Adam

import spacy_atomic_events
from spacy_atomic_events.kernels.ngrams import DICTIONARY_ROWS
from spacy_atomic_events.models.encoder import Lexicon
from spacy_atomic_events.models.trainable_encoder import freeze, start_afresh

FILLERS = {
    "人": ["船长", "老师", "邻居", "木匠", "护士", "他", "她"],
    "物": ["渔网", "椅子", "窗户", "雨伞", "地图", "灯笼"],
    "动": ["修", "买", "搬", "卖", "洗", "借"],
    "时": ["昨天", "今天", "去年", "上午", "周三"],
    "地": ["码头", "学校", "市场", "仓库"],
    "司": ["青松公司", "白帆集团", "红叶银行", "远山工厂", "晨光商店"],
    "价": ["300万元", "12亿元", "45万元"],
}
PATTERNS = [
    "人时在地动了物。",
    "物被人动走了。",
    "人没有动物。",
    "因为人动了物，所以人去了地。",
    "如果人去地，人就动物。",
    "虽然人去了地，但是没有动物。",
    "人去了地，动了物，又动了物。",
    "人说，人打算动物。",
    "司时以价收购了司。",
    "司被司收购了。",
]
TEXTS = [
    "木匠周三在仓库修了灯笼。",
    "地图被护士借走了。",
    "因为邻居卖了椅子，所以老师去了市场。",
    "如果船长去码头，她就洗渔网。",
    "虽然老师去了学校，但是没有搬窗户。",
    "护士去了市场，买了雨伞，又借了地图。",
    "他说，船长打算卖渔网。邻居没有买灯笼。",
    "白帆集团去年以12亿元收购了远山工厂。",
    "晨光商店被红叶银行收购了，木匠去了码头。",
    "老师昨天 在學校買了《地图》 邻居没有\n洗<em>雨伞</em>",
    "她下下周三在市场卖iPhone 15，护士2024年3月5日去了仓库！",
    "",
]


def sentences(n):
    rng = random.Random(0)
    for i in range(n):
        yield "".join(rng.choice(FILLERS.get(own, own)) for own in PATTERNS[i % len(PATTERNS)])


def add_slots(doc):
    companies = sorted((at, at + len(own)) for own in FILLERS["司"] if (at := doc.text.find(own)) >= 0)
    roles = ("acquired", "buyer") if "被" in doc.text else ("buyer", "acquired")
    spans = (doc.char_span(*at, role) for at, role in zip(companies, roles, strict=False))
    doc.spans["event_roles"] = [span for span in spans if span]
    return doc


def train():
    fix_random_seed(0)
    docs = [add_slots(doc) for doc in spacy_atomic_events.load().pipe(sentences(200))]
    nlp = spacy.blank("zh", config={"nlp": {"tokenizer": {"@tokenizers": "spacy_atomic_events.Segmenter.v1"}}})
    splitter = nlp.add_pipe("event_clause_splitter")
    tagger = nlp.add_pipe("atomic_event_tagger", config={"model": {"width": 16, "hidden": 16, "edge_width": 16}})
    examples = [Example(doc.copy(), doc) for doc in docs]
    splitter.initialize(lambda: examples)
    tagger.initialize(lambda: examples)

    reader = tagger._events.reader
    grams = np.unique(reader.hash_words(sorted({own for doc in docs for own in doc.text})))
    words = np.unique(reader.hash_words(FILLERS["物"] + FILLERS["地"]))
    rows = DICTIONARY_ROWS + np.arange(len(grams), dtype=np.int32)
    lexicon = Lexicon(grams, rows, words, np.ones(len(words), np.uint8))
    start_afresh(tagger.model, lexicon)
    tagger._events.encoder = freeze(tagger.model, lexicon)
    tagger._thawed, optimizer = True, Adam(0.01)
    for low in list(range(0, len(examples), 20)) * 30:
        tagger.update(examples[low : low + 20], sgd=optimizer)
    encoder = {"encoder": tagger.to_state()["encoder"]}
    for part in (nlp.tokenizer, splitter):
        part.from_state(part.to_state() | encoder)
    nlp.add_pipe("event_role_extractor").initialize(lambda: examples, nlp=nlp, triggers=["收购"])
    return nlp


with tempfile.TemporaryDirectory() as name:
    folder = Path(name)
    train().to_disk(pipeline := folder / "pipeline")
    docs = list(spacy.load(pipeline).pipe(TEXTS))
    DocBin(docs=docs, store_user_data=True).to_disk(folder / "docs.spacy")
    results = {
        "records": list(spacy_atomic_events.extract(TEXTS, model=pipeline)),
        "slots": [record["slots"] for record in spacy_atomic_events.extract(TEXTS, slots=pipeline)],
        "tokens": [[[token.text, token.tag_, token._.atomic_role] for token in doc] for doc in docs],
        "spans": [{key: [[s.start, s.end, s.label_] for s in own] for key, own in d.spans.items()} for d in docs],
        "triples": [doc._.event_graph.triples() for doc in docs],
    }
    (folder / "results.json").write_text(json.dumps(results, ensure_ascii=False), "utf-8")
    with tarfile.open(Path(__file__).parent / "saved.tar.xz", "w:xz") as archive:
        archive.add(folder, ".")
