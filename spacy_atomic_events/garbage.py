"""Keep Python's collector of cycles out of work that makes many dicts and no cycle."""

import gc


class CollectorPaused:
    """It would go through a long document's record again and again as that grows."""

    __slots__ = ("_was_on",)

    def __enter__(self) -> None:
        self._was_on = gc.isenabled()
        if self._was_on:  # or another thread may have switched it on since, and nobody would again
            gc.disable()

    def __exit__(self, *_: object) -> None:
        if self._was_on:
            gc.enable()
