# yaml-language-server: $schema=schemas/problem.schema.json
format: 1
id: bracket
title: A wall bracket
statement: |
  A level bar and a sloping tie hold {P} at node 2. Both have $E$ = {E} and $A$ = {A}.
parameters:
  E: 200 GPa
  A: 400 mm^2
  P: {value: 12 kN, vary: {from: 6, to: 24, step: 1.5}}  # `vary` is used only with `variants`
model:
  nodes: {1: [0, 0], 2: [4 m, 0], 3: [0, 3 m]}
  elements:
    1: {nodes: [1, 2], E: E, A: A}
    2: {nodes: [3, 2], E: E, A: A}
  supports: {1: pin, 3: pin}
  loads: {2: {y: -P}}
questions:  # `expect` is optional: `grader validate` compares it with the solver's answer
  u2: {ask: u(2), unit: mm, expect: -0.8}
  v2: {ask: v(2), unit: mm, expect: -3.15}
  F1: {ask: force(1), unit: kN, expect: -16}
  F2: {ask: force(2), unit: kN, expect: 20}
  stress2: {ask: stress(2), unit: MPa, expect: 50}
  state1: {ask: state(1), points: 0.5, expect: compression}
