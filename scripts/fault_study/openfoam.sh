#!/bin/sh
# Solves one level of a study with the dictionaries of the OpenFOAM tutorial, and writes every step.
# Usage: openfoam.sh COLUMNS ROWS LENGTH HALF_HEIGHT KINEMATIC_VISCOSITY
set -eu
export WM_PROJECT_DIR="${WM_PROJECT_DIR:-/usr/share/openfoam}"  # Debian's
length=$3 height=$4

cp -R "$(dirname "$0")/../../examples/openfoam/channel" "$FSI_OUT/foam"
cd "$FSI_OUT/foam"
echo "columns $(($1 * FSI_REFINE)); rows $(($2 * FSI_REFINE)); step $FSI_DT;" > system/resolution

# In a dictionary, the last entry of a name counts.
echo "vertices ((0 -$height 0) ($length -$height 0) ($length $height 0) (0 $height 0)
  (0 -$height 0.1) ($length -$height 0.1) ($length $height 0.1) (0 $height 0.1));" \
  >> system/blockMeshDict
echo "endTime $FSI_END; writeControl timeStep; writeInterval 1; timePrecision 12;" \
  >> system/controlDict
echo 'solvers { "p|pFinal" { tolerance 1e-12; } }' >> system/fvSolution
echo "nu [0 2 -1 0 0 0 0] $5;" >> constant/transportProperties

blockMesh
"$SOLVE" export openfoam "$FSI_CASE" .
pimpleFoam > pimpleFoam.log
foamToVTK -no-boundary -no-point-data > foamToVTK.log
