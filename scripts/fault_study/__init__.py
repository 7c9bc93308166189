"""The parts of scripts/fault-study.py. They use the solvers of tests/cli."""

import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
sys.path.insert(0, str(ROOT / "tests" / "cli"))
