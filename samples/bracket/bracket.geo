// An angle bracket with a fillet and a pin hole, in metres. `size` is that of the cells.
SetFactory("OpenCASCADE");
DefineConstant[ size = 0.012 ];

Box(1) = {0, 0, 0, 0.12, 0.05, 0.012};
Box(2) = {0, 0, 0, 0.012, 0.05, 0.07};
Box(3) = {0.012, 0, 0.012, 0.02, 0.05, 0.02};
Cylinder(4) = {0.032, -0.01, 0.032, 0, 0.07, 0, 0.02};
Cylinder(5) = {0.09, 0.025, -0.01, 0, 0, 0.04, 0.012};
BooleanDifference(6) = { Volume{3}; Delete; }{ Volume{4}; Delete; };
BooleanUnion(7) = { Volume{1}; Delete; }{ Volume{2, 6}; Delete; };
BooleanDifference(8) = { Volume{7}; Delete; }{ Volume{5}; Delete; };

e = 1e-4;
Physical Volume("BRACKET") = {8};
Physical Surface("FIXED") = Surface In BoundingBox{-e, -e, -e, e, 1, 1};
Physical Surface("LOADED") = Surface In BoundingBox{0.07, 0.01, -e, 0.11, 0.04, 1};

Mesh.MeshSizeMin = size;
Mesh.MeshSizeMax = size;
Mesh.ElementOrder = 2;
