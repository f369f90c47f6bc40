format: 1
id: stepped-shaft
title: A stepped shaft between walls
statement: |
  A solid shaft with $G$ = {G} is built in at both ends. Its diameter is {d1} in element 1 and {d2} in element 2.
  A torque of {T} acts at the step, about $+x$.
parameters:
  G: 80 GPa
  d1: 50 mm
  d2: {value: 35 mm, vary: [32, 35, 38, 40]}
  a: 0.9 m
  b: 0.6 m
  T: {value: 1.5 kN*m, vary: [1.2, 1.5, 1.8, 2.1]}
model:
  defaults: {type: shaft, G: G}
  nodes: {1: [0], 2: [a], 3: [a + b]}
  elements:
    1: {nodes: [1, 2], J: pi*d1^4/32}
    2: {nodes: [2, 3], J: pi*d2^4/32}
  supports: {1: fixed, 3: fixed}
  loads: {2: {rx: T}}
questions:
  k1: {ask: torsional_stiffness(1), unit: kN*m, expect: pi*G*d1^4/(32*a)}
  k2: {ask: torsional_stiffness(2), unit: kN*m, expect: pi*G*d2^4/(32*b)}
  twist: {ask: twist(2), unit: mrad, expect: 32*T/(pi*G*(d1^4/a + d2^4/b))}
  T1: {ask: torque(1), unit: N*m, expect: T*d1^4*b/(d1^4*b + d2^4*a)}
  T2: {ask: torque(2), unit: N*m, expect: -T*d2^4*a/(d1^4*b + d2^4*a)}
  M1: {ask: Mx(1), unit: N*m, expect: -T*d1^4*b/(d1^4*b + d2^4*a)}
  tau:
    prompt: Largest shear stress in element 1
    ask: 16*abs(torque(1))/(pi*d1^3)
    unit: MPa
    expect: 16*T*d1*b/(pi*(d1^4*b + d2^4*a))
