format: 1
id: tapered-bar
title: A tapered bar in two elements
statement: |
  The area of a bar {L} long falls linearly from {A1} at the wall to {A3} at its free end, where {P} pulls it.
  Its modulus is {E}. Use two equal elements, and compare with the exact solution.
parameters:
  E: 70 GPa
  L: 1.2 m
  A1: 900 mm^2
  A3: {value: 300 mm^2, vary: [200, 250, 300, 350]}
  P: {value: 24 kN, vary: [18, 21, 24, 27]}
model:
  nodes: {1: [0], 2: [L/2], 3: [L]}
  elements:
    1: {nodes: [1, 2], E: E, A: [A1, (A1 + A3)/2]}
    2: {nodes: [2, 3], E: E, A: [(A1 + A3)/2, A3]}
  supports: {1: fixed}
  loads: {3: {x: P}}
questions:
  K: {ask: reduced_stiffness(), unit: kN/mm, expect: "[140, -52.5; -52.5, 52.5]"}
  u2: {ask: u(2), unit: mm, expect: 2*P*L/(E*(3*A1 + A3))}
  u3: {ask: u(3), unit: mm, expect: 2*P*L/(E*(3*A1 + A3)) + 2*P*L/(E*(A1 + 3*A3))}
  stress1: {ask: stress(1), unit: MPa, expect: 4*P/(3*A1 + A3)}
  stress2: {ask: stress(2), unit: MPa, expect: 4*P/(A1 + 3*A3)}
  exact_stress: {ask: "exact_stress(2, L/2)", prompt: Exact stress at the free end, unit: MPa, expect: P/A3}
  exact_u3:
    prompt: Exact displacement of the free end
    ask: P*L*ln(A1/A3)/(E*(A1 - A3))
    unit: mm
    expect: 0.75333
