format: 1
id: heat-in-a-plate
title: A heated plate in two triangles
statement: |
  A plate {t} thick, with $k$ = {k}, generates {Q}. Its left edge is held at {T0}. Its right edge loses heat to a fluid
  at {Tf}, with $h$ = {h}. Its other edges and its faces are insulated.
parameters:
  t: 50 mm
  k: 20 W/(m*K)
  h: 60 W/(m^2*K)
  Q: {value: 30 kW/m^3, vary: [30, 35, 40, 45]}
  T0: {value: 90 degC, vary: [70, 80, 90]}
  Tf: 15 degC
model:
  defaults: {type: conductor, conductivity: k, thickness: t, source: Q}
  nodes: {1: [0, 0], 2: [0.4, 0], 3: [0.4, 0.3], 4: [0, 0.3]}
  elements: {1: [1, 2, 3], 2: [1, 3, 4]}
  supports: {1: {T: T0}, 4: {T: T0}}
  edges: [{nodes: [2, 3], h: h, ambient: Tf}]
questions:
  k1:
    prompt: Conduction matrix of element 1, without the convection
    ask: stiffness(1)
    unit: W/K
    expect: "[9, -9, 0; -9, 25, -16; 0, -16, 16]/24"
  F: {ask: load_vector(), unit: W, expect: [60, 36.75, 66.75, 30]}
  T2: {ask: temperature(2), unit: degC, expect: 95.565}
  T3: {ask: temperature(3), unit: degC, expect: 111.71}
  flux: {ask: flux_x(2), unit: W/m^2, expect: -1085.4}
  heat1: {ask: heat(1), unit: W, expect: -62.087}
  heat4: {ask: heat(4), unit: W, expect: -38.141}
