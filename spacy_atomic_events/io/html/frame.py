"""The page around the documents, with its style sheet and script inlined."""

from base64 import b64encode
from hashlib import sha256
from importlib.resources import files
from string import Template

from ...views.colors import ROLE_COLORS
from ...views.drawing.layout import ROLE_NAMES
from ...views.drawing.painting import FONTS, INK

_VERSION = 1


def _read(name: str) -> str:
    return files(__package__).joinpath(name).read_text(encoding="utf-8")


def _page() -> str:
    script = _read("page.js")
    theme = f":root {{ --fonts: {FONTS}; --ink: {INK}; }}\n"
    theme += "".join(f".{role} {{ background: {color}; }}\n" for role, color in ROLE_COLORS.items())
    return Template(_read("page.html")).substitute(
        version=_VERSION,
        style=_read("page.css") + theme,
        script=script,
        script_hash=b64encode(sha256(script.encode()).digest()).decode(),
        legend="".join(
            f'<button class="{role}" data-role="{role}" value="{name}:">{name}</button>'
            for role, name in ROLE_NAMES.items()
        ),
    )


HEADER, FOOTER = _page().split("<!-- documents -->\n")
