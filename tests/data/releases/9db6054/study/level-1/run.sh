#!/bin/sh
cd /FOLDER_OF_THE_CALL/study/level-1 || exit
export FSI_CASE=/FOLDER_OF_THE_CALL/study/level-1/case.json
export FSI_DT=0.03333333333333333
export FSI_END=0.2
export FSI_HERE=/FOLDER_OF_THE_CALL
export FSI_LEVEL=1
export FSI_MESH=/FOLDER_OF_THE_CALL/study/level-1/mesh.vtu
export FSI_OUT=/FOLDER_OF_THE_CALL/study/level-1/out
export FSI_REFINE=1
export FSI_STEPS=6
fsi-analytic solve /FOLDER_OF_THE_CALL/study/level-1/case.json /FOLDER_OF_THE_CALL/study/level-1/mesh.vtu --scheme bdf2 -o /FOLDER_OF_THE_CALL/study/level-1/out
