format: 1
id: rod
title: A heated rod
statement: The second element is warmed by {dT}, and {F} pulls node 2.
parameters:
  E: 100 GPa
  A: 100 mm^2
  dT: {value: 100 degC, vary: [60, 80, 100, 120]}
  F: {value: 20 kN, vary: {from: 14, to: 30, step: 2}}
model:
  nodes: {1: [0], 2: [1], 3: [2]}
  elements:
    1: {nodes: [1, 2], E: E, A: A}
    2: {nodes: [2, 3], E: E, A: A, alpha: 1e-5 /degC, dT: dT}
  supports: {1: pin, 3: pin}
  loads: {2: {x: F}}
questions:
  k: {ask: stiffness(1), unit: kN/mm}
  u2: {ask: u(2), unit: mm}
  P2: {ask: force(2), unit: kN}
  why: {prompt: "Why is element 2 compressed?", manual: true}
