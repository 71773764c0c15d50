"""Test the claim that an edit has changed no result: see docs/replay.md."""
