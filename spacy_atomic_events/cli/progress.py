"""What a run says on standard error: its problems and, on a terminal, how far it has come."""

import sys
from collections.abc import Sequence
from typing import Any

from ..io.printable import one_line
from ..io.readers import Problem, Source

_DELAY = 1.0  # seconds before the bar appears, so that short runs show none


class Progress:
    """Counts bytes where the sources' size is known, and documents where it is not."""

    def __init__(self, sources: Sequence[Source], *, visible: bool) -> None:
        self._bar: Any = None
        self._drawn = False
        if visible:
            from tqdm import tqdm

            files = [source.regular_file() for source in sources]
            total = sum(file.st_size for file in files if file) if all(files) else 0
            unit = "B" if total else " documents"
            self._bar = tqdm(total=total or None, unit=unit, unit_scale=True, delay=_DELAY, leave=False, miniters=0)

    def update(self, documents: int, position: int) -> None:
        if self._bar is None:
            return
        if self._bar.total:
            self._bar.set_postfix_str(f"{documents:,} documents", refresh=False)
        if self._bar.update((position if self._bar.total else documents) - self._bar.n):
            self._drawn = True

    def report(self, problem: Problem) -> None:
        if self._drawn:
            self._bar.clear()
        print(one_line(str(problem)), file=sys.stderr)

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()
