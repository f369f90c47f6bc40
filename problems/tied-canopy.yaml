format: 1
id: tied-canopy
title: A canopy beam held by a tie
statement: |
  A beam with $A$ = {A} and $I$ = {I} is built into a wall. A pinned tie of area {At} holds up its tip. Both have
  $E$ = {E}. The beam carries {w} along its length and {P} at its tip, both downward.
parameters:
  E: 200 GPa
  A: 3000 mm^2
  I: 20e6 mm^4
  At: 100 mm^2
  w: {value: 5 kN/m, vary: [4, 5, 6, 7]}
  P: {value: 10 kN, vary: [8, 9, 10, 11, 12]}
model:
  defaults: {E: E}
  nodes: {1: [0, 0], 2: [4, 0], 3: [0, 3]}
  elements:
    1: {type: frame, nodes: [1, 2], A: A, I: I, w: -w}
    2: {type: bar, nodes: [2, 3], A: At}
  supports: {1: fixed, 3: pin}
  loads: {2: {y: -P}}
questions:
  u2: {ask: u(2), unit: mm, expect: -0.13736}
  v2: {ask: v(2), unit: mm, expect: -10.915}
  theta2: {ask: rotation(2), unit: mrad, expect: -2.4264}
  tie: {ask: force(2), unit: kN, expect: 25.756}
  thrust: {ask: force(1), unit: kN, expect: -20.605}
  R1: {ask: Ry(1), unit: kN, expect: 14.547}
  M1: {ask: Mz(1), unit: kN*m, expect: 18.186}
  shear: {ask: "shear(1, 4 m)", prompt: Shear force in the beam at its tip, unit: kN, expect: -5.4535}
