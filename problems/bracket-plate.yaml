format: 1
id: bracket-plate
title: A bracket plate in two triangles
statement: |
  An aluminium plate {t} thick, with $E$ = {E} and $\nu$ = {nu}, is fixed along its left edge. Its right edge is pulled
  by {p}, and node 3 carries {P} downward. Take it to be in plane stress.
units: {length: mm, force: N}
parameters:
  E: 70 GPa
  nu: 0.3
  t: 12 mm
  p: {value: 40 MPa, vary: [36, 40, 44]}
  P: {value: 15 kN, vary: [14, 15, 16, 17, 18]}
model:
  defaults: {type: triangle, E: E, nu: nu, thickness: t, plane: stress}
  nodes: {1: [0, 0], 2: [400, 0], 3: [400, 150], 4: [0, 300]}
  elements: {1: [1, 2, 3], 2: [1, 3, 4]}
  supports: {1: pin, 4: pin}
  loads: {3: {y: -P}}
  edges: [{nodes: [2, 3], x: p}]
questions:
  F: {ask: reduced_load_vector(), unit: kN, expect: [36, 0, 36, -15]}
  u2: {ask: u(2), unit: mm, expect: 0.14886}
  v2: {ask: v(2), unit: mm, expect: -0.062498}
  u3: {ask: u(3), unit: mm, expect: 0.14187}
  v3: {ask: v(3), unit: mm, expect: -0.083238}
  stress_x: {ask: stress_x(2), unit: MPa, expect: 27.282}
  stress_y: {ask: stress_y(2), unit: MPa, expect: 8.1846}
  stress_xy: {ask: stress_xy(2), unit: MPa, expect: -5.6026}
  von_mises: {ask: von_mises(2), unit: MPa, expect: 26.118}
  Rx4: {ask: Rx(4), unit: kN, expect: -38}
