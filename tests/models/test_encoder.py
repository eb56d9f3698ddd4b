import numpy as np
import pytest
from thinc.api import fix_random_seed

import spacy_atomic_events
from spacy_atomic_events import bundled
from spacy_atomic_events.encoder.network import Inputs, build_text_encoder, start_afresh, thaw
from spacy_atomic_events.encoder.quantize import quantize_affine
from spacy_atomic_events.encoder.runtime import softmax
from spacy_atomic_events.kernels.network import PATHS, use_path
from spacy_atomic_events.kernels.pairs import candidate_pairs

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


def inputs_for(texts):
    reader, encoder = bundled.text_model()
    passage = reader.read("\n".join(texts))
    first, end, roles = np.array([[0, 2, 12], [2, 4, 14], [0, 3, 1]], np.int32)
    pairs = candidate_pairs(passage.codes, first, end, roles, 0 * roles)
    return passage, Inputs(encoder.lexicon.rows(passage), passage.sentences, np.stack([first, end - 1], 1), pairs)


def test_the_portable_path_gives_the_same_bytes(vector_path):
    passage, _ = inputs_for(TEXTS)
    encoder = bundled.text_model()[1]
    states, records = encoder.upper(passage, encoder.lower(passage)), list(spacy_atomic_events.extract(TEXTS))
    assert use_path("portable") == "portable"
    assert (encoder.upper(passage, encoder.lower(passage)) == states).all()
    assert list(spacy_atomic_events.extract(TEXTS)) == records


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("rows", [1, 4, 7])
@pytest.mark.parametrize("outputs", [32, 48, 64, 128])
def test_no_lane_overflows_at_the_largest_inputs(vector_path, sign, rows, outputs):
    weights = sign * np.random.default_rng(0).uniform(0.5, 1, (200, outputs))
    found = quantize_affine(weights)(np.full((rows, 200), 127, np.uint8))
    assert found == pytest.approx(np.tile(weights.sum(0), (rows, 1)), rel=0.02)


def test_eight_bits_agree_with_the_thinc_model():
    passage, inputs = inputs_for(TEXTS)
    encoder, model = bundled.text_model()[1], build_text_encoder()
    thaw(model, encoder)
    _, semantic, edges = model.predict(inputs)
    states = encoder.upper(passage, encoder.lower(passage))
    assert np.abs(softmax(encoder.semantic(states)[:, :11]) - softmax(semantic[:, :11])).mean() < 0.005
    first, last = inputs.phrases.T
    found = encoder.edges(states, first, last + 1, inputs.pairs)
    assert softmax(found[:, :10]) == pytest.approx(softmax(edges[:, :10]), abs=0.1)


def test_gradients_match_finite_differences():
    fix_random_seed(0)
    _, inputs = inputs_for(TEXTS[:3])
    model = build_text_encoder(16, 16, 16)
    start_afresh(model, bundled.text_model()[1].lexicon)
    outputs, backprop = model(inputs, is_train=True)
    directions = tuple(np.random.normal(size=part.shape).astype("f") for part in outputs)
    backprop(directions)

    def loss():
        return sum((part * own).sum(dtype=float) for part, own in zip(model.predict(inputs), directions, strict=True))

    for layer in model.layers:
        for name in layer.param_names:
            weights, gradient = layer.get_param(name), layer.get_grad(name).copy()
            if name == "E":
                gradient[0] = 0  # the empty row is never read
            step = 2e-3 * gradient / np.linalg.norm(gradient)
            layer.set_param(name, weights + step)
            above = loss()
            layer.set_param(name, weights - step)
            assert (above - loss()) / 4e-3 == pytest.approx(np.linalg.norm(gradient), rel=0.03), (layer.name, name)
            layer.set_param(name, weights)


@pytest.mark.parametrize("model", ["default", "paper"])
def test_a_result_does_not_depend_on_its_batch(model):
    alone = [next(spacy_atomic_events.extract([text], model=model)) for text in TEXTS]
    assert list(spacy_atomic_events.extract(TEXTS[::-1] * 90, model=model)) == alone[::-1] * 90
