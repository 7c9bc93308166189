#!/bin/sh
cd /FOLDER_OF_THE_CALL/study/level-2 || exit
export FSI_CASE=/FOLDER_OF_THE_CALL/study/level-2/case.json
export FSI_DT=0.011764705882352941
export FSI_END=0.2
export FSI_HERE=/FOLDER_OF_THE_CALL
export FSI_LEVEL=2
export FSI_MESH=/FOLDER_OF_THE_CALL/study/level-2/mesh.vtu
export FSI_OUT=/FOLDER_OF_THE_CALL/study/level-2/out
export FSI_REFINE=2
export FSI_STEPS=17
fsi-analytic solve /FOLDER_OF_THE_CALL/study/level-2/case.json /FOLDER_OF_THE_CALL/study/level-2/mesh.vtu --scheme bdf2 -o /FOLDER_OF_THE_CALL/study/level-2/out
