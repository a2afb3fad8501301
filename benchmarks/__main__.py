"""Run the benchmarks named on the command line, or all, and print their tables as Markdown."""

import sys
from importlib import import_module

AREAS = {
    "dragging": "Dragging a slider",
    "playback": "Playing a long run",
    "scrubbing": "Scrubbing a long run",
    "loading": "Starting and loading",
    "classroom": "A class at once",
    "densities": "Typed densities",
    "headline": "Accept–reject and importance sampling",
    "metropolis": "Metropolis–Hastings",
    "tempering": "Parallel tempering",
    "direct": "Direct methods",
    "envelopes": "Better envelopes",
    "resampling": "Resampling",
    "plane": "Chains in two dimensions",
    "checking": "Checking draws",
    "calibration": "How often 1.96 of a ± covers the exact value",
}
_VERDICTS = {True: "met", False: "**missed**", None: ""}

if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - set(AREAS):
        sys.exit(f"There is no benchmark named {min(unknown)}. Choose from: {' '.join(AREAS)}")
    for area in sys.argv[1:] or AREAS:
        print(f"\n## {AREAS[area]}\n\n| What | Ours | Peer | Ratio | Target | |\n{'|---' * 6}|")
        for row in import_module(f"benchmarks.{area}").measure():
            cells = (row.name, row.ours, row.peer, row.ratio, row.target, _VERDICTS[row.met])
            print(f"| {' | '.join(cells)} |", flush=True)
