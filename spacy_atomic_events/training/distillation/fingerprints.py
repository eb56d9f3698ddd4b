"""Short digests of what a step was run on, so that resuming notices changed data."""

import hashlib
import json
from pathlib import Path
from typing import Any


def fingerprint(*parts: Any) -> str:
    """Of files' contents, and of any JSON values."""
    digest = hashlib.sha256()
    for part in parts:
        digest.update(part.read_bytes() if isinstance(part, Path) else json.dumps(part).encode())
    return digest.hexdigest()[:16]
