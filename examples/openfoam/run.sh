#!/bin/sh
# Solves the channel's fluid with pimpleFoam on three meshes, and checks the order. Writes into
# the current folder. docs/openfoam.md explains each step.
set -eu
here=$(dirname "$0")
export WM_PROJECT_DIR="${WM_PROJECT_DIR:-/usr/share/openfoam}"  # Debian's

# solve FOLDER COLUMNS ROWS STEP
solve() {
  mkdir "$1"
  cp -R "$here/channel/." "$1"
  echo "columns $2; rows $3; step $4;" > "$1/system/resolution"
  blockMesh -case "$1" > "$1/blockMesh.log"
  fsi-analytic export openfoam case.json "$1" --set time.step="$4"
  pimpleFoam -case "$1" > "$1/pimpleFoam.log"
}

fsi-analytic init channel-linear-transient-fluid-transient-solid -o case.json
solve coarse 2 80 0.016
solve medium 4 160 0.008
solve fine 8 320 0.004
fsi-analytic converge case.json coarse medium fine --dt 0.016,0.008,0.004 \
  --expect fluid.velocity=2 --json study.json --html report.html
