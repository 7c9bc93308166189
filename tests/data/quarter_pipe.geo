// The fluid of the paper's tube, as a quarter of n layers of wedges.
DefineConstant[n = 2];
Point(1) = {0, 0, 0};
Point(2) = {0.7, 0, 0};
Point(3) = {0, 0.7, 0};
Line(1) = {1, 2};
Circle(2) = {2, 1, 3};
Line(3) = {3, 1};
Curve Loop(1) = {1, 2, 3};
Plane Surface(1) = {1};
Transfinite Curve{1, 3} = 2 * n + 1;
Transfinite Curve{2} = 3 * n + 1;
Mesh.CharacteristicLengthMax = 0.35 / n;
Extrude {0, 0, 1} { Surface{1}; Layers{n}; Recombine; }
Physical Volume("fluid") = {1};
