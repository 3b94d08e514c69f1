// A quarter of a plate with a hole, in millimetres, in triangles of six nodes.
// With `-setstring guide FILE`, cells are smaller where the plastic strain in that .msh file is larger.
DefineConstant[ guide = "" ];
coarsest = 15;

If (StrLen(guide))
  Merge Str(guide);
  NewModel;
  Field[1] = PostView;
  Field[1].ViewIndex = 0;
  Field[1].CropNegativeValues = 0;
  Field[2] = MathEval;
  Field[2].F = Sprintf("%g / (1 + Sqrt(Max(F1, 0) / 1.5e-4))", coarsest);
  Background Field = 2;
EndIf

Point(1) = {0, 0, 0};
Point(2) = {30, 0, 0};
Point(3) = {100, 0, 0};
Point(4) = {100, 150, 0};
Point(5) = {0, 150, 0};
Point(6) = {0, 30, 0};
Line(1) = {2, 3};
Line(2) = {3, 4};
Line(3) = {4, 5};
Line(4) = {5, 6};
Circle(5) = {6, 1, 2};
Curve Loop(1) = {1:5};
Plane Surface(1) = {1};

Physical Surface("PLATE") = {1};
Physical Curve("BOTTOM") = {1};
Physical Curve("TOP") = {3};
Physical Curve("LEFT") = {4};

Mesh.MeshSizeMax = coarsest;
Mesh.MeshSizeExtendFromBoundary = 0;
Mesh.ElementOrder = 2;
