format: 1
id: isoparametric-quad
title: An isoparametric quad
statement: |
  Node 1 of this bilinear element lies at $(\xi, \eta) = (-1, -1)$, and node 2 at $(1, -1)$. It is in plane stress, with
  $E$ = {E} and $\nu$ = {nu}. Its nodes move by $u_2$ = {u2}, $u_3$ = {u3}, $v_3$ = {v3} and $v_4$ = {v4}. The other
  displacements are zero. Find the strains and stresses at its centre.
units: {length: mm, force: N}
parameters:
  E: 70 GPa
  nu: 0.3
  xi: {value: 0.5, range: [0.1, 0.9]}
  eta: {value: -0.5, range: [-0.9, -0.1]}
  u2: {value: 0.03 mm, vary: [0.024, 0.027, 0.03, 0.033]}
  u3: 0.02 mm
  v3: {value: 0.01 mm, vary: [0.01, 0.012, 0.014]}
  v4: -0.006 mm
model:
  nodes: {1: [0, 0], 2: [60, 0], 3: [50, 40], 4: [0, 30]}
  elements:
    1: {type: quad, nodes: [1, 2, 3, 4], E: E, nu: nu, thickness: 5 mm, plane: stress}
  supports: {1: pin, 2: {x: u2, y: 0}, 3: {x: u3, y: v3}, 4: {x: 0, y: v4}}
questions:
  N2: {ask: "shape(1, 2, xi, eta)", symbols: [xi, eta], expect: (1 + xi)*(1 - eta)/4}
  J: {ask: "jacobian(1, 0.5, -0.5)", unit: mm, expect: "[28.75, 1.25; -3.75, 18.75]"}
  det_J:
    prompt: Determinant of that Jacobian matrix
    ask: det(jacobian(1, 0.5, -0.5))
    unit: mm^2
    expect: 543.75
  area: {ask: area(1), unit: mm^2, expect: 1950}
  strain_x: {ask: strain_x(1), expect: (4*u2 + 3*u3)/(390 mm)}
  strain_y: {ask: strain_y(1), expect: (6*v3 + 5*v4)/(390 mm)}
  stress_x: {ask: stress_x(1), unit: MPa, expect: 37.278}
  stress_y: {ask: stress_y(1), unit: MPa, expect: 16.568}
