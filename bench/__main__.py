"""Runs the benchmarks and prints one table. Fails if answers differ or a target is missed."""

import argparse
import sys
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

from bench import groups, loading, spectral, tensor, viruses
from bench.harness import Finding, Setup, describe_machine

BENCHMARKS: dict[str, Callable[[Setup], Iterator[Finding]]] = {
    "spectral": spectral.run,
    "loading": loading.run,
    "tensor": tensor.run,
    "communities": groups.communities,
    "blocks": groups.blocks,
    "viruses": viruses.run,
}


def main() -> int:
    parser = argparse.ArgumentParser(prog="./dev bench", description=__doc__)
    parser.add_argument("names", nargs="*", help=f"any of {', '.join(BENCHMARKS)}; default: all")
    parser.add_argument("--data", type=Path, help="holds a folder for each real network")
    arguments = parser.parse_args()
    if unknown := set(arguments.names) - set(BENCHMARKS):
        parser.error(f"no benchmark is called {', '.join(sorted(unknown))}")

    print(f"{describe_machine()}\n\n{Finding.HEADER}")
    all_met = True
    for name in arguments.names or BENCHMARKS:
        with tempfile.TemporaryDirectory() as folder:
            for finding in BENCHMARKS[name](Setup(Path(folder), arguments.data)):
                print(finding, flush=True)
                all_met &= finding.met
    return 0 if all_met else 1


sys.exit(main())
