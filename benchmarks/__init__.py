"""Speed and memory, beside what people would use instead. Run `make bench`; docs/benchmarks.md has the figures."""
