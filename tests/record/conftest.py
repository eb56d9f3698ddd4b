import json
from pathlib import Path

import pytest


@pytest.fixture
def full():
    """A record that has every field."""
    return json.loads((Path(__file__).parent / "every_field.json").read_text("utf-8"))
