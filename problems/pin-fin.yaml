format: 1
id: pin-fin
title: A pin fin in two elements
statement: |
  A steel pin of diameter {d} and length {L}, with $k$ = {k}, stands on a wall at {T1}. Its side loses heat to air at
  {Tair}, with $h$ = {h}. Its tip is insulated. Use two equal elements, with the consistent convection matrix.
parameters:
  d: 8 mm
  L: 80 mm
  k: 50 W/(m*K)
  h: {value: 40 W/(m^2*K), vary: [35, 40, 45, 50]}
  T1: {value: 150 degC, vary: [130, 150, 170, 190]}
  Tair: 25 degC
model:
  defaults: {type: conductor, conductivity: k, A: pi*d^2/4, h: h, perimeter: pi*d, ambient: Tair}
  nodes: {1: [0], 2: [L/2], 3: [L]}
  elements: {1: [1, 2], 2: [2, 3]}
  supports: {1: {T: T1}}
questions:
  k1: {ask: stiffness(1), prompt: "Matrix of element 1, with the convection", unit: W/K, expect: "[0.076236, -0.056130; -0.056130, 0.076236]"}
  f1: {ask: load_vector(1), unit: W, expect: [0.50265, 0.50265]}
  T2: {ask: temperature(2), unit: degC, expect: 88.126}
  T3: {ask: temperature(3), unit: degC, expect: 71.478}
  flux: {ask: flux(1), unit: kW/m^2, expect: 77.342}
  heat: {ask: heat(1), unit: W, expect: 5.9862}
