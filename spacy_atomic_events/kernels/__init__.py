"""Compiled loops. Each takes a whole batch, and those that make no Python objects release the GIL."""

from importlib.util import find_spec

if find_spec(f"{__name__}.viterbi") is None:
    raise ImportError(
        f"The kernels in {__path__[0]} are not compiled: Python has found a source folder before any installed copy. "
        "Run `pip install -e .` in the project's folder, or start Python in another folder."
    )
