"""The sections of docs/performance/enumeration.md."""
