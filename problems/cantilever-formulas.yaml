format: 1
id: cantilever-formulas
title: A cantilever as one beam element
statement: |
  A cantilever of length $L$ and rigidity $EI$ is built in at node 1. It carries a uniform load $w$ and a load $P$ at its
  tip, both downward. Use one element.
parameters:
  E: 200 GPa
  I: 8e6 mm^4
  L: 2.5 m
  x: {value: 0.8 m, range: [0.2 m, 1 m]}
  w: {value: 3 kN/m, vary: [2, 3, 4, 5]}
  P: {value: 2 kN, vary: [1, 2, 3]}
model:
  nodes: {1: [0], 2: [L]}
  elements:
    1: {type: beam, nodes: [1, 2], E: E, I: I, w: -w}
  supports: {1: fixed}
  loads: {2: {y: -P}}
questions:
  K:
    ask: reduced_stiffness()
    symbols: [E, I, L]
    expect: "E*I/L^3*[12, -6*L; -6*L, 4*L^2]"
  F:
    ask: reduced_load_vector()
    symbols: [P, w, L]
    expect: "[-P - w*L/2, w*L^2/12]"
  v2: {ask: v(2), symbols: &symbols [P, w, L, E, I], expect: -P*L^3/(3*E*I) - w*L^4/(8*E*I)}
  theta2: {ask: rotation(2), symbols: *symbols, expect: -P*L^2/(2*E*I) - w*L^3/(6*E*I)}
  M1: {ask: Mz(1), symbols: [P, w, L], expect: P*L + w*L^2/2}
  M:
    ask: moment(1, x)
    symbols: [P, w, L, x]
    expect: -P*(L - x) - w*(L - x)^2/2
  tip: {ask: v(2), prompt: "Displacement of node 2 in y, for the values given", unit: mm, expect: -P*L^3/(3*E*I) - w*L^4/(8*E*I)}
