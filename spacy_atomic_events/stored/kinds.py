"""What each kind of model file must hold. Training's own files, such as checkpoints, are not listed."""

from collections.abc import Callable

import numpy as np

from .encoders import check_adapter, check_encoder
from .events import check_clauses, check_events
from .heads import HeadSizes
from .parts import Part
from .slots import check_slots

CONTEXTS = 60  # of a mark that may end a sentence; restated from kernels/text.pyx, and a test holds them equal


def check_state(kind: str, state: Part) -> None:
    if check := _CHECKS.get(kind):
        check(state)
        if state.has("dictionary"):
            state.strings("dictionary")


def _check_reader(reader: Part) -> None:
    reader.only("folding", "splits", "cleans")
    folding = reader.array("folding", np.uint16, [0x10000])
    reader.require(folding[ord("\n")] == ord("\n"), "folding", "loses the line break")
    reader.require(folding[0x4E00:0x9FA6].min() > ord(" "), "folding", "loses Chinese characters")
    reader.array("splits", np.bool_, [CONTEXTS])
    if "cleans" in reader:
        reader.flag("cleans")


def _check_any_encoder(model: Part) -> HeadSizes | None:
    return None if model["encoder"] is None else check_encoder(model.part("encoder"))


def _text_encoder(model: Part) -> None:
    _check_reader(model.part("reader"))
    check_encoder(model.part("encoder"))


def _clause_splitter(model: Part) -> None:
    _check_reader(model.part("reader"))
    check_clauses(model.part("clauses"))
    _check_any_encoder(model)


def _tagger(model: Part) -> None:
    _check_reader(model.part("reader"))
    check_events(model, has_encoder=_check_any_encoder(model) is not None)


def _bundled_events(model: Part) -> None:
    """Its reader and its encoder lie in other files."""
    model.one_of("reader", None)
    model.one_of("encoder", None)
    check_events(model)


def _role_extractor(model: Part) -> None:
    _check_reader(model.part("reader"))
    check_slots(model)


_CHECKS: dict[str, Callable[[Part], object]] = {
    "text encoder": _text_encoder,
    "clause splitter": _clause_splitter,
    "atomic event tagger": _tagger,
    "bundled event model": _bundled_events,
    "role extractor": _role_extractor,
    "adapter": check_adapter,
}
