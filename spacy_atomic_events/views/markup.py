"""Any string as XML or HTML character data."""

# XML cannot hold most control characters, even as references, and HTML drops or hides them.
# Each becomes one visible character, so offsets into the text stay true.
_VISIBLE = {
    **{code: chr(0x2400 + code) for code in range(0x20) if chr(code) not in "\t\n\r"},
    0x7F: "\u2421",
    **dict.fromkeys([*range(0x80, 0xA0), *range(0xD800, 0xE000), 0xFFFE, 0xFFFF], "\ufffd"),
}
_ESCAPES = _VISIBLE | str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "\r": "&#13;"})


def visible(text: str) -> str:
    """Replace control characters with their pictures (␀, ␛), or with U+FFFD where they have none."""
    return text.translate(_VISIBLE)


def escape(text: str) -> str:
    """Make `text` safe between tags and inside a double-quoted attribute."""
    return text.translate(_ESCAPES)
