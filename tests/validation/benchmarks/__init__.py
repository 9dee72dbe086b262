"""The parts of scripts/benchmark. Each yields Markdown tables."""
