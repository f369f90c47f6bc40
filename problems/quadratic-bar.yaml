format: 1
id: quadratic-bar
title: A bar as one quadratic element
statement: |
  A bar {L} long, with $E$ = {E} and $A$ = {A}, is fixed at node 1. An axial load grows linearly from nothing there to
  {q} at the free end, where {P} also pulls. Use one three-node element, with its nodes in the order 1, 2, 3.
parameters:
  E: 200 GPa
  A: 150 mm^2
  L: 1.5 m
  x: {value: 0.3 m, range: [0.1 m, 0.6 m]}
  q: {value: 24 kN/m, vary: [20, 24, 28, 32]}
  P: {value: 5 kN, vary: [4, 5, 7]}
model:
  nodes: {1: [0], 2: [L/2], 3: [L]}
  elements:
    1: {nodes: [1, 2, 3], E: E, A: A, q: [0, q]}
  supports: {1: fixed}
  loads: {3: {x: P}}
questions:
  N2: {ask: "shape(1, 2, x)", symbols: [x, L], expect: 4*x*(L - x)/L^2}
  k: {ask: stiffness(1), symbols: [E, A, L], expect: "E*A/(3*L)*[7, -8, 1; -8, 16, -8; 1, -8, 7]"}
  f: {ask: load_vector(1), unit: kN, expect: [0, 12, 6]}
  u2: {ask: u(2), unit: mm, expect: (P*L/2 + 11*q*L^2/48)/(E*A)}
  u3: {ask: u(3), unit: mm, expect: (P*L + q*L^2/3)/(E*A)}
  stress1: {ask: "stress(1, 0)", prompt: The element's stress at node 1, unit: MPa, expect: (P + 7*q*L/12)/A}
  stress3: {ask: "stress(1, L)", prompt: The element's stress at node 3, unit: MPa, expect: (P + q*L/12)/A}
  R1: {ask: Rx(1), unit: kN, expect: -P - q*L/2}
