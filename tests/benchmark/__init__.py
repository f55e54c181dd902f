"""The figures of docs/performance.md. Run scripts/benchmark."""
