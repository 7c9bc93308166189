#!/bin/sh
cd /FOLDER_OF_THE_CALL/study/level-3 || exit
export FSI_CASE=/FOLDER_OF_THE_CALL/study/level-3/case.json
export FSI_DT=0.004166666666666667
export FSI_END=0.2
export FSI_HERE=/FOLDER_OF_THE_CALL
export FSI_LEVEL=3
export FSI_MESH=/FOLDER_OF_THE_CALL/study/level-3/mesh.vtu
export FSI_OUT=/FOLDER_OF_THE_CALL/study/level-3/out
export FSI_REFINE=4
export FSI_STEPS=48
fsi-analytic solve /FOLDER_OF_THE_CALL/study/level-3/case.json /FOLDER_OF_THE_CALL/study/level-3/mesh.vtu --scheme bdf2 -o /FOLDER_OF_THE_CALL/study/level-3/out
