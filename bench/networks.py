"""muxflow makes each network of the benchmarks, and hands its peers the explicit matrix."""

import json
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from bench.harness import Setup

COUPLE = '[transform.net]\nop = "couple"\ninput = "layers"\nkind = "categorical"\n'
SUPERSCRIPTS = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


@dataclass(frozen=True)
class Network:
    name: str
    steps: str  # The last step is called `net`.
    directed: bool
    edges: float = 0  # Only a generated network has this count.

    def metric(self, op: str, keys: str = "") -> str:
        return f'{self.steps}[metric.job]\nop = "{op}"\ninput = "net"\n{keys}\n'

    def share(self, setup: Setup) -> "Network":
        """Writes the files that bench.peers reads. Returns the network as read from a snapshot."""
        export = '[export.matrix]\nop = "npz"\ninput = "net"\npath = "matrix.npz"\n'
        export += '[export.own]\nop = "snapshot"\ninput = "net"\npath = "net.muxnet"\n'
        run = setup.muxflow(self.metric("global.summary") + export)
        for name in ("matrix.npz", "net.muxnet"):
            (run.folder / name).replace(setup.scratch / name)
        shape = {"layers": int(run.numbers("job.summary", "layers")[0]), "directed": self.directed}
        (setup.scratch / "shape.json").write_text(json.dumps(shape))
        return replace(self, steps='[load.net]\nop = "snapshot"\npath = "net.muxnet"\n')


def generated(model: str, edges: float, layers: int = 5, nodes: int = 0, keys: str = "") -> Network:
    """`model` is ER, directed ER, BA or planted. By default a replica brings ten edges."""
    directed = model.startswith("directed")
    nodes = nodes or int(edges / layers / 10)
    degree = edges / layers / nodes * (1 if directed else 2)
    steps = f'[load.layers]\nop = "generate"\nmodel = "{model.split()[-1].lower()}"\n{keys}\n'
    steps += f"nodes = {nodes}\nlayers = {layers}\ndegree = {degree}\n"
    steps += f"directed = {json.dumps(directed)}\n{COUPLE}"
    power = math.log10(edges)
    size = f"10{str(int(power)).translate(SUPERSCRIPTS)}" if power.is_integer() else f"{edges:,.0f}"
    return Network(f"{model}, {size} edges, L = {layers}", steps, directed, edges)


def protocol(setup: Setup, models: Sequence[str]) -> Iterator[Network]:
    for edges in setup.edges:
        for layers in setup.layers:
            yield from (generated(model, edges, layers) for model in models)


def from_files(name: str, keys: str, directed: bool) -> Network:
    """Loads a network without weights and loops, on which the peers' conventions differ."""
    load = f"[load.file]\n{keys}\ndirected = {json.dumps(directed)}\n"
    load += (
        '[transform.layers]\nop = "reweight"\ninput = "file"\nbinary = true\ndrop_loops = true\n'
    )
    return Network(name, load + COUPLE, directed)


def comune(setup: Setup, name: str, directed: bool) -> Network:
    assert setup.data
    path = next((setup.data / name).glob("*_multiplex.edges*"))
    return from_files(name, f'op = "comune"\npath = {json.dumps(str(path))}', directed)


def real(setup: Setup, keep_direction: bool) -> Iterator[Network]:
    if setup.data:
        yield comune(setup, "yeast", keep_direction)
        pattern = json.dumps(str(setup.data / "human" / "*"))
        yield from_files("human", f'op = "layers"\npaths = {pattern}', False)
