format: 1
id: triangle-stresses
title: Stresses in a constant-strain triangle
statement: |
  A triangle in plane strain has $E$ = {E} and $\nu$ = {nu}. Node 1 stays still. Node 2 moves by {u2} in $x$ and {v2} in
  $y$, and node 3 by {u3} in $x$ and {v3} in $y$.
units: {length: mm, force: N}
parameters:
  E: 200 GPa
  nu: 0.25
  u2: {value: 0.022 mm, vary: [0.020, 0.022, 0.024, 0.026]}
  v2: {value: 0.012 mm, vary: [0.010, 0.012, 0.014]}
  u3: 0.005 mm
  v3: -0.011 mm
model:
  nodes: {1: [0, 0], 2: [40, 10], 3: [10, 30]}
  elements:
    1: {type: triangle, nodes: [1, 2, 3], E: E, nu: nu, thickness: 1 mm, plane: strain}
  supports: {1: pin, 2: {x: u2, y: v2}, 3: {x: u3, y: v3}}
questions:
  area: {ask: area(1), unit: mm^2, expect: 550}
  B:
    ask: B(1)
    unit: 1/mm
    expect: "[-2, 0, 3, 0, -1, 0; 0, -3, 0, -1, 0, 4; -3, -2, -1, 3, 4, -1]/110"
  D: {ask: D(1), unit: GPa, expect: "[240, 80, 0; 80, 240, 0; 0, 0, 80]"}
  strain_x: {ask: strain_x(1), expect: (3*u2 - u3)/(110 mm)}
  strain_y: {ask: strain_y(1), expect: (4*v3 - v2)/(110 mm)}
  strain_xy: {ask: strain_xy(1), expect: (4*u3 - u2 + 3*v2 - v3)/(110 mm)}
  stress_x: {ask: stress_x(1), unit: MPa, expect: 92.364}
  stress_y: {ask: stress_y(1), unit: MPa, expect: -77.818}
  stress_xy: {ask: stress_xy(1), unit: MPa, expect: 32.727}
  principal_1: {ask: principal_1(1), unit: MPa, expect: 98.440}
  principal_2: {ask: principal_2(1), unit: MPa, expect: -83.895}
