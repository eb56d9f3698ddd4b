"""Open each source, see what it holds, and hand it to the reader of that format."""

import re
from collections.abc import Iterable, Iterator, Sequence

from .formats import choose_format
from .items import Item, Problem
from .opening import Opener, Stream
from .request import Options, Request
from .sources import Source

_START = 4096  # bytes

# How the command's own JSONL, tables, page and text layout begin.
_OWN_OUTPUTS = re.compile(
    rb'\A\{"version":1,"text":"(.*"clauses":\[|.{2000})'
    rb"|\A\xef\xbb\xbf(?=.*\bdocuments?\b)(\w+[,\t]){4,}version([,\t]\w+)*\r\n"
    rb'|\A<!DOCTYPE html>\s*<html lang="[\w-]+" data-version="\d+"'
    rb"|\n  (no events\n|1\. .+ \((.+, )?[01]\.\d\d[,)])"
)


class Reader(Opener):
    """Streams documents from files. Nothing in a file makes it raise: it yields a `Problem` and goes on.

    `field` and `encoding` are worked out where they are None. Of several fields, each gives a document whose meta names
    it. `date_field`'s value becomes a document's `date`. With `cite`, running text's meta names its file and place.
    """

    def __init__(
        self,
        *,
        field: str | Sequence[str] | None = None,
        date_field: str | None = None,
        encoding: str | None = None,
        whole_file: bool = False,
        cite: bool = False,
    ) -> None:
        super().__init__()
        fields = (field,) if isinstance(field, str) else tuple(dict.fromkeys(field or ()))
        self._options = Options(fields, date_field, encoding, whole_file, cite)

    def read(self, sources: Iterable[Source]) -> Iterator[Item]:
        return self.each(sources, self._read)

    def _read(self, stream: Stream, source: Source) -> Iterator[Item]:
        start = stream.peek(_START)[:_START]
        if source.in_folder and _OWN_OUTPUTS.search(start):
            yield Problem(source.name, "skipped, as the output of an earlier run. Name it to have it read.", True)
            return
        request = Request(stream, source.name, self._options)
        nothing = True
        for item in choose_format(start, source.suffix, request).read(request):
            nothing = nothing and isinstance(item, Problem) and item.expected
            yield item
        if nothing and start:
            yield Problem(source.name, "has no text to read.", expected=True)
