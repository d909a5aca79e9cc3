"""Benchmarks muxflow beside its peers. Run them with ./dev bench."""
