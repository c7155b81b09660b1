"""Mate limitation in a harbour, and the screening of a ballast voyage."""
