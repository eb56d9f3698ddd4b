"""The weights inside the package. The models share one reader, and `default` and `paper` one encoder."""

from functools import cache
from pathlib import Path

from .encoder.loading import encoder_from_state
from .encoder.protocol import Encoder
from .encoder.runtime import TextEncoder
from .errors import AtomicEventsError
from .slots.model import SlotModel
from .stored.weights import State, read_weights
from .text.reader import Reader

FOLDER = Path(__file__).parent / "weights"
MODELS = ("default", "paper", "accurate")
SLOTS = "acquisition"


def read_text_model(path: Path) -> tuple[Reader, TextEncoder]:
    state = read_weights("text encoder", path)
    return Reader(**state["reader"]), TextEncoder.from_state(state["encoder"])


@cache
def text_model() -> tuple[Reader, TextEncoder]:
    return read_text_model(FOLDER / "encoder.npz")


def known(name: str) -> str:
    if name not in MODELS:
        raise AtomicEventsError(
            f"There are no bundled weights called {name!r}. Choose 'default', 'accurate' or 'paper'."
        )
    return name


@cache
def encoder_of(name: str) -> Encoder:
    """The encoder that gives a bundled model its words."""
    if known(name) == "accurate":
        return encoder_from_state(read_weights("adapter", FOLDER / "adapter.npz"))
    return text_model()[1]


def event_state(name: str) -> State:
    """The state of a bundled `EventModel`."""
    encoder = encoder_of(name)
    state = read_weights("bundled event model", FOLDER / f"{name}.npz")
    return {
        **state,
        "reader": text_model()[0].to_state(),
        "encoder": encoder.to_state() if state["encoder_weight"] else None,
    }


def slot_model() -> SlotModel:
    return SlotModel.from_state(read_weights("role extractor", FOLDER / f"{SLOTS}.npz"))
