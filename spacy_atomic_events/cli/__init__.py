"""The `atomic-events` command."""

from .process import main

__all__ = ["main"]
