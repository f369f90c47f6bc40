format: 1
id: knee-frame
title: A column and a beam, rigidly joined
statement: |
  Both members have $E$ = {E}, $A$ = {A} and $I$ = {I}, and are built in at their far ends. The beam carries {w}
  downward, and the joint carries {H} to the right. Allow for axial strain.
parameters:
  E: 200 GPa
  A: 4000 mm^2
  I: 60e6 mm^4
  w: {value: 12 kN/m, vary: [10, 11, 12, 13, 14]}
  H: {value: 40 kN, vary: [30, 35, 40, 45]}
model:
  defaults: {type: frame, E: E, A: A, I: I}
  nodes: {1: [0, 0], 2: [0, 3], 3: [5, 3]}
  elements:
    1: [1, 2]
    2: {nodes: [2, 3], w: -w}
  supports: {1: fixed, 3: fixed}
  loads: {2: {x: H}}
questions:
  K:
    ask: reduced_stiffness()
    unit: kN/m
    points: 2
    expect: "[165333.3, 0, 8000; 0, 267818.7, 2880; 8000, 2880, 25600]"
  F: {ask: reduced_load_vector(), unit: kN, expect: [40, -30, -25]}
  u2: {ask: u(2), unit: mm, expect: 0.29307}
  v2: {ask: v(2), unit: mm, expect: -0.10065}
  theta2: {ask: rotation(2), unit: mrad, expect: -1.0568}
  N1: {ask: force(1), unit: kN, expect: -26.840}
  knee: {ask: "moment(2, 0)", prompt: Bending moment in element 2 at the joint, unit: kN*m, expect: -14.565}
  Rx1: {ask: Rx(1), unit: kN, expect: 6.8915}
  M1: {ask: Mz(1), unit: kN*m, expect: -6.1100}
  Ry3: {ask: Ry(3), unit: kN, expect: 33.160}
  M3: {ask: Mz(3), unit: kN*m, expect: -30.363}
