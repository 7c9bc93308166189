"""The command line."""

import argparse
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[3] / "examples/precice"))

from adapter import parse_arguments  # noqa: E402
from fluid import FluidAdapter  # noqa: E402
from wall import WallAdapter  # noqa: E402

from .mistakes import with_mistake  # noqa: E402
from .shapes import in_shape  # noqa: E402

parser = argparse.ArgumentParser(prog="coupled", allow_abbrev=False)
parser.add_argument("side", choices=["fluid", "wall"])
parser.add_argument("--mistake")
parser.add_argument("--shape", choices=["slab", "tube"])
own, sys.argv[1:] = parser.parse_known_args()
adapter = FluidAdapter if own.side == "fluid" else WallAdapter
with_mistake(in_shape(adapter, own.shape), own.mistake)(parse_arguments()).run()
