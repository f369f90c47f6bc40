format: 1
id: hinged-beam
title: A built-in beam with a hinge
statement: |
  A beam with $E$ = {E} and $I$ = {I} is built in at both ends, and has a hinge at node 2. It carries {P} at the hinge
  and {w} along element 2, both downward.
parameters:
  E: 200 GPa
  I: 40e6 mm^4
  a: 2 m
  b: 3.5 m
  P: {value: 18 kN, vary: [14, 16, 18, 20, 22]}
  w: {value: 6 kN/m, vary: [5, 6, 7, 8]}
model:
  defaults: {type: beam, E: E, I: I}
  nodes: {1: [0], 2: [a], 3: [a + b]}
  elements:
    1: {nodes: [1, 2], hinges: [2]}
    2: {nodes: [2, 3], hinges: [2], w: -w}
  supports: {1: fixed, 3: fixed}
  loads: {2: {y: -P}}
questions:
  degree: {ask: indeterminacy(), prompt: Degree of static indeterminacy in bending, points: 0.5, expect: 1}
  v2: {ask: v(2), unit: mm, expect: -(P + 3*w*b/8)*a^3*b^3/(3*E*I*(a^3 + b^3))}
  R1: {ask: Ry(1), unit: kN, expect: (P + 3*w*b/8)*b^3/(a^3 + b^3)}
  M1: {ask: Mz(1), unit: kN*m, expect: (P + 3*w*b/8)*a*b^3/(a^3 + b^3)}
  R3: {ask: Ry(3), unit: kN, expect: (P + 3*w*b/8)*a^3/(a^3 + b^3) + 5*w*b/8}
  M3: {ask: Mz(3), unit: kN*m, expect: -(P + 3*w*b/8)*a^3*b/(a^3 + b^3) - w*b^2/8}
  slope:
    prompt: Slope just left of the hinge
    ask: slope(1, a)
    unit: mrad
    expect: -(P + 3*w*b/8)*a^2*b^3/(2*E*I*(a^3 + b^3))
