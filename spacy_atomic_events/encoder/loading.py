"""An encoder of either kind from its stored state."""

from ..errors import AtomicEventsError
from ..stored.weights import State
from .protocol import Encoder
from .runtime import TextEncoder


def encoder_from_state(state: State) -> Encoder:
    if "transformer" not in state:
        return TextEncoder.from_state(state)
    try:
        from .transformer.runtime import TransformerEncoder
    except ImportError as error:
        raise AtomicEventsError(
            f"The 'accurate' model needs {error.name}, which is not installed. "
            "In the project's folder, run: pip install '.[accurate]'"
        ) from None
    return TransformerEncoder.from_state(state)
