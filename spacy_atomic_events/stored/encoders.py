"""Checks of a stored encoder. The kernels trust the text encoder's tables, and read past them if they do not fit."""

import numpy as np

from .heads import HeadSizes, check_heads, first_heads
from .parts import Part

# Restated from the kernels, which come later in the order of imports. A test holds them equal.
BLOCK = 16
DICTIONARY_ROWS = 513
WORD_CLASSES = 32

Shapes = dict[str, tuple[int, ...]]


def pair_features(kinds: int, nested: bool) -> int:
    return 1 + 36 * kinds + 17 * (4 if nested else 1)


def check_encoder(encoder: Part) -> HeadSizes:
    """Of either kind."""
    return check_adapter(encoder) if "transformer" in encoder else _check_text_encoder(encoder)


def _check_text_encoder(encoder: Part) -> HeadSizes:
    heads = check_heads(encoder) if "heads" in encoder else first_heads()
    if "digest" in encoder:
        encoder.string("digest")
    shape, layers, lexicon = map(encoder.part, ("shape", "layers", "lexicon"))
    shape.only(*(names := ("width", "hidden", "edge_width")))
    width, hidden, edge_width = (shape.size(name, BLOCK) for name in names)

    rows = len(layers.array("embed.E", np.int8, [None, width]))
    layers.require(rows >= DICTIONARY_ROWS, "embed.E", f"has {rows} rows where the dictionary needs {DICTIONARY_ROWS}")
    shapes = {
        "embed.scale": (rows,),
        **_affine("window", 3 * width, width),
        **_bilstm("lower", width, hidden),
        **_bilstm("upper", 2 * hidden, hidden),
        **_affine("lexical", width + 2 * hidden, _padded(heads.widths["lexical"])),
        **_affine("semantic", 2 * hidden, _padded(heads.widths["semantic"])),
        "pair.E": (pair_features(heads.kinds, heads.nested), edge_width),
        **_affine("edges", edge_width, BLOCK),
    }
    if any(key.startswith(("ends.", "phrases.")) for key in layers):
        over_phrases = _padded(len(layers.array("phrases.right_loop.W", np.float32, [None, None]))) or BLOCK
        shapes |= _affine("ends", 4 * hidden + _padded(heads.kinds), width) | _bilstm("phrases", width, over_phrases)
        shapes |= _affine("phrase", width + 2 * over_phrases, 2 * edge_width)
    else:
        shapes |= _affine("phrase", 4 * hidden, 2 * edge_width)
    layers.only("embed.E", *shapes)
    for key, own in shapes.items():
        layers.array(key, np.float32, own)

    lexicon.only("grams", "gram_rows", "words", "word_classes")
    grams, words = (lexicon.array(key, np.uint32, [None]) for key in ("grams", "words"))
    lexicon.array("gram_rows", np.int32, grams.shape, (DICTIONARY_ROWS, rows - 1))
    lexicon.array("word_classes", np.integer, words.shape, (1, WORD_CLASSES))
    return heads


def _padded(n: int) -> int:
    return -(-n // BLOCK) * BLOCK


def _affine(name: str, inputs: int, outputs: int) -> Shapes:
    return {f"{name}.W": (inputs, outputs), f"{name}.b": (outputs,)}


def _bilstm(name: str, inputs: int, hidden: int) -> Shapes:
    shapes: Shapes = {}
    for side in ("right", "left"):
        shapes |= _affine(f"{name}.{side}", inputs, 4 * hidden) | {f"{name}.{side}_loop.W": (hidden, 4 * hidden)}
    return shapes


def check_adapter(adapter: Part) -> HeadSizes:
    """Whether it also fits its transformer is known only once that is loaded, and is checked there."""
    heads = check_heads(adapter)
    adapter.string("transformer")
    adapter.size("layers")
    if "digest" in adapter:
        adapter.string("digest")
    adapter.array("ids", np.integer, [0x10000], (0, 2**31 - 1))
    weights = adapter.part("weights")
    outputs = {
        "by_unit.weight": heads.widths["lexical"] + heads.widths["semantic"],
        "kind.weight": heads.kinds,
        "edge.weight": heads.widths["edges"],
    }
    for key in dict.fromkeys((*outputs, *weights)):
        weights.array(key, np.floating, [None] if "bias" in key else [outputs.get(key), None])
    return heads
