"""The weights inside the package. Both models share one reader and one encoder, stored once."""

from functools import cache
from pathlib import Path

from .encoder.runtime import Encoder
from .errors import AtomicEventsError
from .stored.weights import State, read_weights
from .text.reader import Reader

FOLDER = Path(__file__).parent / "weights"
MODELS = ("default", "paper")


def read_text_model(path: Path) -> tuple[Reader, Encoder]:
    state = read_weights("text encoder", path)
    return Reader(**state["reader"]), Encoder.from_state(state["encoder"])


@cache
def text_model() -> tuple[Reader, Encoder]:
    return read_text_model(FOLDER / "encoder.npz")


def known(name: str) -> str:
    if name not in MODELS:
        raise AtomicEventsError(f"There are no bundled weights called {name!r}. Choose 'default' or 'paper'.")
    return name


def event_state(name: str) -> State:
    """The state of a bundled `EventModel`."""
    reader, encoder = text_model()
    state = read_weights("bundled event model", FOLDER / f"{known(name)}.npz")
    return {**state, "reader": reader.to_state(), "encoder": encoder.to_state() if state["encoder_weight"] else None}
