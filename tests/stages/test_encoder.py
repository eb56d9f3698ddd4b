import numpy as np
import pytest
from scipy.special import softmax
from thinc.api import fix_random_seed

import spacy_atomic_events
from spacy_atomic_events import bundled
from spacy_atomic_events.analysis import Source
from spacy_atomic_events.encoder.heads import HEADS
from spacy_atomic_events.encoder.network import Inputs, build_text_encoder, parameters, start_afresh, thaw
from spacy_atomic_events.encoder.protocol import UnitPhrases
from spacy_atomic_events.encoder.quantize import quantize_affine
from spacy_atomic_events.kernels.network import PATHS, use_path
from spacy_atomic_events.kernels.pairs import candidate_pairs
from spacy_atomic_events.kernels.products import rough_product
from spacy_atomic_events.text.texts import Texts

TEXTS = [
    "市长昨天在新建的体育馆会见了参赛选手，并祝他们取得好成绩。",
    "雨停了。",
    "如果供应商不能按时交货，工厂就得停产。",
    "她把钥匙落在了出租车上",
    "好",
    "这家公司去年用三亿元收购了一家做电池的小企业，今年又把它卖了。",
]


@pytest.fixture(params=PATHS[1:])
def vector_path(request):
    if use_path(request.param) != request.param:
        pytest.skip(f"this CPU lacks {request.param}")
    yield
    use_path(PATHS[-1])


def inputs_for(texts, heads):
    reader, encoder = bundled.text_model()
    batch = Texts(texts)
    passage = Source.read(batch, reader).passage
    phrases = UnitPhrases(*np.array([[0, 2, 12], [2, 4, 14], [0, 3, 1], [0, 0, 0]], np.int32))
    pairs = candidate_pairs(passage.codes, *phrases, heads.is_predicate)
    return passage, Inputs(encoder.lexicon.rows(passage), passage.sentences, phrases, pairs)


def test_the_portable_path_gives_the_same_bytes(vector_path):
    encoder = bundled.text_model()[1]
    passage, _ = inputs_for(TEXTS, encoder.heads)
    states, records = encoder.encode(passage).states("semantic"), list(spacy_atomic_events.extract(TEXTS))
    assert use_path("portable") == "portable"
    assert (encoder.encode(passage).states("semantic") == states).all()
    assert list(spacy_atomic_events.extract(TEXTS)) == records


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("rows", [1, 4, 7])
@pytest.mark.parametrize("outputs", [32, 48, 64, 128])
def test_no_lane_overflows_at_the_largest_inputs(vector_path, sign, rows, outputs):
    weights = sign * np.random.default_rng(0).uniform(0.5, 1, (200, outputs))
    found = quantize_affine(weights)(np.full((rows, 200), 127, np.uint8))
    assert found == pytest.approx(np.tile(weights.sum(0), (rows, 1)), rel=0.02)


def test_eight_bits_agree_with_the_thinc_model():
    encoder, model = bundled.text_model()[1], build_text_encoder()
    passage, inputs = inputs_for(TEXTS, encoder.heads)
    thaw(model, encoder)
    exact, encoding = model.predict(inputs), encoder.encode(passage)
    roles, edges = encoder.heads.columns["role"], encoder.heads.columns["edge"]
    assert np.abs(softmax(encoding.scores("role"), 1) - softmax(exact["semantic"][:, roles], 1)).mean() < 0.005
    found = encoding.edges(inputs.phrases, inputs.pairs)
    assert softmax(found[:, edges], 1) == pytest.approx(softmax(exact["edges"][:, edges], 1), abs=0.1)


def test_gradients_match_finite_differences():
    fix_random_seed(0)
    _, inputs = inputs_for(TEXTS[:3], HEADS)
    model = build_text_encoder(16, 16, 16)
    start_afresh(model, bundled.text_model()[1].lexicon)
    outputs, backprop = model(inputs, is_train=True)
    directions = {level: np.random.normal(size=part.shape).astype("f") for level, part in outputs.items()}
    backprop(directions)

    def loss():
        return sum((part * directions[level]).sum(dtype=float) for level, part in model.predict(inputs).items())

    for key, layer, name in parameters(model):
        weights, gradient = layer.get_param(name), layer.get_grad(name).copy()
        if name == "E":
            gradient[0] = 0  # the empty row is never read
        step = 2e-3 * gradient / np.linalg.norm(gradient)
        layer.set_param(name, weights + step)
        above = loss()
        layer.set_param(name, weights - step)
        assert (above - loss()) / 4e-3 == pytest.approx(np.linalg.norm(gradient), rel=0.05), key
        layer.set_param(name, weights)


@pytest.mark.parametrize("model", ["default", "paper"])
def test_a_result_does_not_depend_on_its_batch(model):
    alone = [next(spacy_atomic_events.extract([text], model=model)) for text in TEXTS]
    assert list(spacy_atomic_events.extract(TEXTS[::-1] * 90, model=model)) == alone[::-1] * 90


@pytest.mark.parametrize(("m", "k", "n"), [(1, 1, 16), (7, 33, 48), (101, 515, 112), (5, 4, 3)])
@pytest.mark.parametrize("order", "CF")
def test_rough_products_are_near_the_exact_ones(m, k, n, order):
    a, b, onto = (np.random.default_rng(0).normal(size=shape).astype("f") for shape in ((m, k), (k, n), (m, n)))
    a = np.asarray(a, order=order)
    assert rough_product(a, b) == pytest.approx(a @ b, abs=0.03 * k**0.5)
    assert rough_product(a, b, onto.copy()) == pytest.approx(onto + a @ b, abs=0.03 * k**0.5)
