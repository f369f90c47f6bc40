format: 1
id: propped-beam
title: A propped cantilever
statement: |
  A beam {L} long, with $E$ = {E} and $I$ = {I}, is built in at node 1 and rests on a roller at node 2. It carries {w}
  downward, and an anticlockwise couple of {M} at the roller. Use one element.
parameters:
  E: 200 GPa
  I: 25e6 mm^4
  L: 5 m
  w: {value: 12 kN/m, vary: {from: 10, to: 16, step: 1}}
  M: {value: 7 kN*m, vary: [4, 5, 6, 7]}
model:
  nodes: {1: [0], 2: [L]}
  elements:
    1: {type: beam, nodes: [1, 2], E: E, I: I, w: -w}
  supports: {1: fixed, 2: roller}
  loads: {2: {rz: M}}
questions:
  f: {ask: load_vector(1), unit: kN, expect: [-30, -25, -30, 25]}
  theta2: {ask: rotation(2), unit: mrad, expect: (M + w*L^2/12)*L/(4*E*I)}
  R1: {ask: Ry(1), unit: kN, expect: 5*w*L/8 + 3*M/(2*L)}
  M1: {ask: Mz(1), unit: kN*m, expect: w*L^2/8 + M/2}
  R2: {ask: Ry(2), unit: kN, expect: 3*w*L/8 - 3*M/(2*L)}
  shear: {ask: "shear(1, L/4)", unit: kN, expect: 3*w*L/8 + 3*M/(2*L)}
  moment: {ask: "moment(1, L/2)", unit: kN*m, expect: w*L^2/16 + M/4}
  deflection: {ask: "deflection(1, L/2)", unit: mm, expect: -w*L^4/(192*E*I) - M*L^2/(32*E*I)}
