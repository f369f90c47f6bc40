format: 1
id: two-span-beam
title: A beam over two spans
statement: |
  A beam with $E$ = {E} and $I$ = {I} is built in at node 1, and runs over rollers at nodes 2 and 3. The first span
  carries {w}, and the second carries {P} at its middle. Use one element for each span.
parameters:
  E: 200 GPa
  I: 100e6 mm^4
  w: {value: 10 kN/m, vary: [10, 11, 12, 13, 14]}
  P: {value: 32 kN, vary: [26, 28, 30, 32, 34]}
model:
  defaults: {type: beam, E: E, I: I}
  nodes: {1: [0], 2: [6], 3: [10]}
  elements:
    1: {nodes: [1, 2], w: -w}
    2: {nodes: [2, 3], point: [{at: 2 m, y: -P}]}
  supports: {1: fixed, 2: roller, 3: roller}
questions:
  K: {ask: reduced_stiffness(), unit: kN*m, expect: "20000*[5/3, 1/2; 1/2, 1]"}
  F: {ask: reduced_load_vector(), unit: kN*m, expect: [14, 16]}
  theta2: {ask: rotation(2), unit: mrad, expect: 0.21176}
  theta3: {ask: rotation(3), unit: mrad, expect: 0.69412}
  R1: {ask: Ry(1), unit: kN, expect: 30.706}
  M1: {ask: Mz(1), unit: kN*m, expect: 31.412}
  R2: {ask: Ry(2), unit: kN, expect: 52.088}
  R3: {ask: Ry(3), unit: kN, expect: 9.2059}
  in_span: {ask: "moment(1, 3 m)", prompt: Bending moment at the middle of the first span, unit: kN*m, expect: 15.706}
  over_support: {ask: "moment(2, 0)", prompt: Bending moment over node 2, unit: kN*m, expect: -27.176}
  under_load: {ask: "moment(2, 2 m)", prompt: Bending moment under the point load, unit: kN*m, expect: 18.412}
  shear: {ask: "shear(2, 0)", prompt: Shear force just right of node 2, unit: kN, expect: 22.794}
