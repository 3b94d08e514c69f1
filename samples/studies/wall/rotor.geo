// A rotor sail: a hollow cylinder that stands on z = 0, in metres, in hexahedra of twenty nodes.
radius = 1;
wall = 0.05;
height = 6;

Point(1) = {radius - wall, 0, 0};
Point(2) = {radius, 0, 0};
Line(1) = {1, 2};
Transfinite Curve{1} = 2;
section[] = Extrude {0, 0, height} { Curve{1}; Layers{12}; Recombine; };

face = section[1];
For quarter In {0:3}
  swept[] = Extrude {{0, 0, 1}, {0, 0, 0}, Pi / 2} { Surface{face}; Layers{7}; Recombine; };
  face = swept[0];
  quarters[] += swept[1];
  foot[] += swept[2];
  outside[] += swept[3];
EndFor

Physical Volume("ROTOR") = {quarters[]};
Physical Surface("FOOT") = {foot[]};
Physical Surface("WET") = {outside[]};

Mesh.ElementOrder = 2;
Mesh.SecondOrderIncomplete = 1;
