"""python -m bench.peers LIBRARY FOLDER REPEATS PATIENCE JOB...

Prints [job, median seconds, peak bytes] for each job, and saves its answer as FOLDER/JOB.npy.
"""

import importlib
import json
import re
import signal
import statistics
import sys
import time
from pathlib import Path

import numpy as np

from bench.peers import Shared

LONG_ENOUGH = 15  # After this many seconds, a job is not repeated.

library, folder, repeats, patience, *jobs = sys.argv[1:]
module = importlib.import_module("bench.peers.with_" + library.lower().replace("-", "_"))
peer = module.Peer(Shared(Path(folder)))
for job in jobs:
    Path("/proc/self/clear_refs").write_text("5")  # This resets the peak.
    seconds: list[float] = []
    while (len(seconds) < int(repeats) and sum(seconds) < LONG_ENOUGH) or sum(seconds) < 0.5:
        signal.alarm(int(patience))
        start = time.perf_counter()
        answer = getattr(peer, job)()
        seconds.append(time.perf_counter() - start)
        signal.alarm(0)
    (peak,) = re.findall(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())
    np.save(Path(folder) / f"{job}.npy", np.asarray(answer, dtype=np.float64))
    print(json.dumps([job, statistics.median(seconds), int(peak) * 1024]), flush=True)
