"""python -m tests.benchmarks.papers [PAPER...] [--plots FOLDER]"""

import argparse
from pathlib import Path

from tests.benchmarks.papers import accumulative, bitmap, chain_code, moments_pnn, structural

PAPERS = {
    "moments-pnn": moments_pnn,
    "accumulative-moments": accumulative,
    "structural": structural,
    "chain-code": chain_code,
    "bitmap-network": bitmap,
}

parser = argparse.ArgumentParser(description="Repeats the papers' experiments.")
parser.add_argument("papers", nargs="*", metavar="PAPER", help=", ".join(PAPERS))
parser.add_argument("--plots", type=Path, default=Path("build/plots"), metavar="FOLDER")
arguments = parser.parse_args()
if unknown := set(arguments.papers) - set(PAPERS):
    parser.error(f"no paper is called {', '.join(unknown)}; choose from {', '.join(PAPERS)}")
arguments.plots.mkdir(parents=True, exist_ok=True)
for name in arguments.papers or PAPERS:
    print(f"\n{name}", flush=True)
    PAPERS[name].run(arguments.plots)
