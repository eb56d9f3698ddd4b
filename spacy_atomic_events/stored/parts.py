"""A part of a stored state, which hands out a value only if it is of the type, shape and range asked for."""

import reprlib
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

LARGEST = 1e6  # no trained weight comes near it, and no sum of products of such weights overflows
MOST_COUNTS = 2**31 - 1


class Damage(Exception):
    """What is wrong with a state, as a clause."""


class Part:
    def __init__(self, values: Any, path: str = "") -> None:
        if not isinstance(values, dict):
            raise Damage(f"{path or 'the state'} is {_shown(values)} where named values are needed")
        self.values, self._path = values, path

    def __iter__(self) -> Iterator[str]:
        return iter(self.values)

    def __contains__(self, key: str) -> bool:
        return key in self.values

    def __getitem__(self, key: str) -> Any:
        self.require(key in self.values, key, "is missing")
        return self.values[key]

    def has(self, key: str) -> bool:
        """Whether an optional value is there, and is not null."""
        return self.values.get(key) is not None

    def _name(self, key: str) -> str:
        return f"{self._path}/{key}" if self._path else key

    def require(self, holds: object, key: str, fault: str) -> None:
        if not holds:
            raise Damage(f"{self._name(key)} {fault}")

    def _expect(self, holds: object, key: str, needed: str) -> Any:
        if not holds:
            raise Damage(f"{self._name(key)} is {_shown(self[key])} where {needed} is needed")
        return self[key]

    def only(self, *keys: str) -> None:
        for key in self:
            self.require(key in keys, key, "does not belong there")

    def part(self, key: str) -> "Part":
        return Part(self[key], self._name(key))

    def parts(self, key: str) -> list["Part"]:
        values = self._expect(isinstance(self[key], list), key, "a list")
        return [Part(own, f"{self._name(key)}/{i}") for i, own in enumerate(values)]

    def one_of(self, key: str, *choices: object) -> Any:
        value = self[key]
        fits = any(type(value) is type(choice) and value == choice for choice in choices)
        return value if fits else self._expect(False, key, " or ".join(map(_shown, choices)))

    def flag(self, key: str) -> bool:
        return self.one_of(key, True, False)

    def size(self, key: str, multiple: int = 1) -> int:
        fits = type(value := self[key]) is int and value > 0 and not value % multiple
        return self._expect(fits, key, f"a positive multiple of {multiple}" if multiple > 1 else "a positive integer")

    def number(self, key: str, low: float = -LARGEST, high: float = LARGEST) -> float:
        return self._expect(_is_number(self[key], low, high), key, f"a number from {low:g} to {high:g}")

    def numbers(self, key: str, fewest: int, most: int) -> None:
        fits = isinstance(values := self[key], list) and fewest <= len(values) <= most and all(map(_is_number, values))
        self._expect(fits, key, f"a list of {fewest if fewest == most else f'{fewest} to {most}'} finite numbers")

    def string(self, key: str) -> str:
        return self._expect(_is_text(self[key]) and self[key], key, "a name")

    def strings(self, key: str, fewest: int = 0) -> list[str]:
        fits = isinstance(values := self[key], list) and len(values) >= fewest and all(map(_is_text, values))
        return self._expect(fits, key, "a list of names")

    def array(
        self,
        key: str,
        dtype: type,
        shape: Sequence[int | None],
        within: tuple[float, float] | None = None,
        *,
        by_rows: bool = True,
    ) -> np.ndarray:
        """None in `shape` is any length. Floats lie within ±LARGEST unless `within` says otherwise."""
        array = self._expect(isinstance(self[key], np.ndarray), key, "an array")
        typed = np.issubdtype(array.dtype, dtype) and array.dtype.isnative and array.dtype.kind != "m"
        self.require(typed, key, f"is of type {array.dtype} where {dtype.__name__} is needed")
        fits = array.ndim == len(shape) and all(n in (None, own) for n, own in zip(shape, array.shape, strict=True))
        self.require(fits, key, f"has the shape {_shape(array.shape)} where {_shape(shape)} is needed")
        self.require(array.flags.c_contiguous or not by_rows, key, "is stored by columns where rows are needed")
        if array.size and (within or array.dtype.kind == "f"):
            low, high = within or (-LARGEST, LARGEST)
            for value in _extremes(array):
                self.require(
                    low <= value <= high, key, f"holds {value:.10g}, which is not from {low:.10g} to {high:.10g}"
                )
        return array

    def rising(self, key: str, dtype: type, within: tuple[float, float] | None = None) -> np.ndarray:
        array = self.array(key, dtype, [None], within)
        self.require((array[1:] > array[:-1]).all(), key, "is not in rising order")
        return array


def _extremes(array: np.ndarray) -> tuple[float, float]:
    """NaN if the array holds one."""
    if array.dtype == np.float16:  # NumPy is slow to compare these, but their bits rise with their size
        largest = float((array.view(np.uint16) & 0x7FFF).max().view(np.float16))
        return largest, -largest
    return float(array.min()), float(array.max())


def _is_number(value: Any, low: float = -LARGEST, high: float = LARGEST) -> bool:
    return type(value) in (int, float) and low <= value <= high


def _is_text(value: Any) -> bool:
    """JSON can hold half of a surrogate pair, which no output can."""
    return isinstance(value, str) and value.encode(errors="replace").decode() == value


def _shape(shape: Sequence[int | None]) -> str:
    return f"[{', '.join('any' if n is None else str(n) for n in shape)}]"


def _shown(value: Any) -> str:
    return "an array" if isinstance(value, np.ndarray) else reprlib.repr(value)
