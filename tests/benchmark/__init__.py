"""The figures of docs/dev/performance.md. Run scripts/benchmark."""
