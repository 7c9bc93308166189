#!/bin/sh
# Solves the linear channel with DOLFINx on three meshes, and checks the orders. Writes into the
# current folder. docs/tutorial.md explains it.
set -eu
solver="$(dirname "$0")/solve.py"
python="${PYTHON:-/usr/bin/python3}"  # Debian's DOLFINx belongs to the system's Python.

fsi-analytic init channel-linear-transient-fluid-transient-solid -o case.json
"$python" "$solver" case.json coarse --columns 2 --rows 48 --steps 64
"$python" "$solver" case.json medium --columns 4 --rows 96 --steps 200
"$python" "$solver" case.json fine --columns 8 --rows 192 --steps 640
fsi-analytic converge case.json coarse medium fine --dt 0.016,0.00512,0.0016 \
  --expect fluid.velocity=3,solid.velocity=3,solid.displacement=3 \
  --expect fluid.velocity.h1=2,solid.displacement.h1=2 \
  --json study.json --html report.html --svg convergence.svg
