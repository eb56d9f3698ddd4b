"""The page around the records, with its styles and its script inlined."""

import re
from base64 import b64encode
from hashlib import sha256
from importlib.resources import files
from string import Template

from ...views.colors import ROLE_COLORS

_VERSION = 2
_STYLES = ("theme", "layout", "controls", "bars", "cards", "events", "graph", "tables", "print")
_IMPORT = re.compile(r'^import \{[^}]*\} from "\./(.+)";\n', re.MULTILINE)
_EXPORT = re.compile(r"^export ", re.MULTILINE)


def _read(path: str) -> str:
    return files(__package__).joinpath(path).read_text(encoding="utf-8")


def _bundle(module: str, taken: set[str]) -> str:
    """A module after those that it imports. They share one scope, so no two may declare the same name."""
    if module in taken:
        return ""
    taken.add(module)
    source = _read(f"script/{module}")
    imported = "".join(_bundle(name, taken) for name in _IMPORT.findall(source))
    return imported + _EXPORT.sub("", _IMPORT.sub("", source))


def _page() -> str:
    script = _bundle("main.js", set())
    colors = "".join(f"--{role}: {color}; " for role, color in ROLE_COLORS.items())
    return Template(_read("page.html")).substitute(
        version=_VERSION,
        style=f":root {{ {colors}}}\n" + "".join(_read(f"style/{name}.css") for name in _STYLES),
        script=script,
        script_hash=b64encode(sha256(script.encode()).digest()).decode(),
    )


HEADER, FOOTER = _page().split("<!-- records -->\n")
