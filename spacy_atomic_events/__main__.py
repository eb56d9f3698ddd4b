"""`python -m spacy_atomic_events`, the same as `atomic-events`."""

import sys

from .cli import main

if __name__ == "__main__":
    sys.exit(main())
