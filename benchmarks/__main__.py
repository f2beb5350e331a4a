"""Run one benchmark on one thread, and write its table into the docs."""

import argparse
import importlib

from ppipe.pipeline.kernels import limit_threads

if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    names = ("speed", "scale", "scenarios", "optimizers", "readings")
    parser.add_argument("name", nargs="?", choices=names, default="speed")
    limit_threads(1)
    importlib.import_module(f"benchmarks.{parser.parse_args().name}").main()
