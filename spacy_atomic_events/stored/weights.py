"""The file format of every model: a NumPy archive of plain arrays, with a kind and a format version."""

import io
import json
from collections.abc import Mapping
from functools import reduce
from pathlib import Path
from typing import Any

import numpy as np

from ..errors import AtomicEventsError
from .kinds import check_state
from .parts import Damage, Part

FORMAT_VERSION = 2  # 1 had fixed heads, which an absent list of them still means
_HEADER = "header.json"
_FIX = "Copy or save the model again, or reinstall spacy-atomic-events if it is the bundled one."

# Arrays and JSON values by name. A value that is itself a dict is a part with a state of its own.
State = dict[str, Any]


def dump_weights(kind: str, state: Mapping[str, Any]) -> bytes:
    arrays: dict[str, Any] = {}

    def set_arrays_aside(part: Mapping[str, Any], prefix: str) -> State:
        rest = {}
        for key, value in part.items():
            if isinstance(value, np.ndarray):
                arrays[prefix + key] = value
            else:
                rest[key] = set_arrays_aside(value, f"{prefix}{key}/") if isinstance(value, Mapping) else value
        return rest

    header = {"kind": kind, "version": FORMAT_VERSION, "state": set_arrays_aside(state, "")}
    arrays[_HEADER] = np.frombuffer(json.dumps(header).encode(), np.uint8)
    buffer = io.BytesIO()
    np.savez(buffer, **arrays)
    return buffer.getvalue()


def load_weights(kind: str, data: bytes, source: object = "The model's data") -> State:
    """The state that `dump_weights` saved, checked against its own shapes. `source` names the file in an error."""
    try:
        arrays = dict(np.lib.npyio.NpzFile(io.BytesIO(data), allow_pickle=False))
        header = Part(json.loads(arrays.pop(_HEADER).tobytes()))
    except Exception:  # zipfile, its decompressors and NumPy raise many kinds
        raise AtomicEventsError(f"{source} is truncated, damaged or not a model file. {_FIX}") from None
    try:
        if (version := header.size("version")) > FORMAT_VERSION:
            raise AtomicEventsError(
                f"{source} has format version {version}, and this release reads up to version {FORMAT_VERSION}. "
                "Upgrade spacy-atomic-events."
            )
        if (found := header.string("kind")) != kind:
            raise AtomicEventsError(f"{source} holds a {found} where a {kind} is needed. Load the {kind}'s own file.")
        state = Part(header["state"])
        for name, array in arrays.items():
            *steps, key = name.split("/")
            reduce(Part.part, steps, state).values[key] = array
        check_state(kind, state)
    except Damage as damage:
        raise AtomicEventsError(f"{source} is damaged: {damage}. {_FIX}") from None
    return state.values


def read_weights(kind: str, path: Path) -> State:
    try:
        data = path.read_bytes()
    except OSError as error:
        raise AtomicEventsError(
            f"Cannot read {path}: {error.strerror}. Check the path, or save the model again."
        ) from None
    return load_weights(kind, data, path)


def write_weights(kind: str, state: Mapping[str, Any], path: Path) -> None:
    """An interruption leaves the old file, never half of the new one."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_suffix(".partial")
    partial.write_bytes(dump_weights(kind, state))
    partial.replace(path)
