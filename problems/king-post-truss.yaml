format: 1
id: king-post-truss
title: A king-post truss by statics
statement: |
  The truss stands on a pin at A and a roller at C. It carries {P} downward at B, and {H} to the right at D.
  Find the reactions, and then the forces by the method of joints.
parameters:
  P: {value: 30 kN, vary: [24, 27, 30, 33, 36]}
  H: {value: 8 kN, vary: [6, 7, 8, 10]}
model:
  nodes: {A: [0, 0], B: [4, 0], C: [10, 0], D: [4, 3]}
  elements: {AB: [A, B], BC: [B, C], AD: [A, D], CD: [C, D], BD: [B, D]}
  supports: {A: pin, C: roller}
  loads: {B: {y: -P}, D: {x: H}}
questions:
  Ax: {ask: Rx(A), unit: kN, expect: -H}
  Ay: {ask: Ry(A), unit: kN, expect: 0.6*P - 0.3*H}
  Cy: {ask: Ry(C), unit: kN, expect: 0.4*P + 0.3*H}
  AD: {ask: force(AD), unit: kN, expect: H/2 - P}
  AB: {ask: force(AB), unit: kN, expect: 0.8*P + 0.6*H}
  CD: {ask: force(CD), unit: kN, expect: -sqrt(5)*(0.4*P + 0.3*H)}
  BD: {ask: force(BD), unit: kN, expect: P}
  struts: {ask: compression_members(), expect: "AD, CD"}
