"""The sections of docs/performance/control.md."""
