// A quarter of a thick tube along z, in metres, in tetrahedra of ten nodes.
inner = 0.1;
outer = 0.2;
length = 0.04;

Point(1) = {inner, 0, 0};
Point(2) = {outer, 0, 0};
Line(1) = {1, 2};
section[] = Extrude {0, 0, length} { Curve{1}; };
swept[] = Extrude {{0, 0, 1}, {0, 0, 0}, Pi / 2} { Surface{section[1]}; };

Physical Volume("TUBE") = {swept[1]};
Physical Surface("BORE") = {swept[5]};
Physical Surface("HELD_X") = {swept[0]};
Physical Surface("HELD_Y") = {section[1]};
Physical Surface("HELD_Z") = {swept[2], swept[4]};

Mesh.MeshSizeMax = 0.014;
Mesh.ElementOrder = 2;
