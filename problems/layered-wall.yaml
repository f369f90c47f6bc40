format: 1
id: layered-wall
title: A furnace wall of two layers
statement: |
  A furnace wall has {a} of firebrick, with $k$ = {k1}, and then {b} of insulation, with $k$ = {k2}. Its inner face is at
  {T1}. Its outer face loses heat to air at {Tair}, with $h$ = {h}. Take {A} of wall.
parameters:
  a: 0.2 m
  b: 0.06 m
  A: 2 m^2
  k1: 1.2 W/(m*K)
  k2: 0.15 W/(m*K)
  h: {value: 12 W/(m^2*K), vary: [8, 10, 12, 14]}
  T1: {value: 680 degC, vary: [600, 640, 680, 720]}
  Tair: 30 degC
model:
  defaults: {type: conductor, A: A}
  nodes: {1: [0], 2: [a], 3: [a + b]}
  elements:
    1: {nodes: [1, 2], conductivity: k1}
    2: {nodes: [2, 3], conductivity: k2}
  supports: {1: {T: T1}}
  convection: {3: {h: h, A: A, ambient: Tair}}
questions:
  K: {ask: stiffness(), prompt: "Global conduction matrix, with the convection", unit: W/K, expect: "[12, -12, 0; -12, 17, -5; 0, -5, 29]"}
  F: {ask: reduced_load_vector(), unit: W, expect: [8160, 720]}
  T2: {ask: temperature(2), unit: degC, expect: 513.33}
  T3: {ask: temperature(3), unit: degC, expect: 113.33}
  flux: {ask: flux(2), unit: W/m^2, expect: (T1 - Tair)/(a/k1 + b/k2 + 1/h)}
  heat: {ask: heat(1), unit: W, expect: A*(T1 - Tair)/(a/k1 + b/k2 + 1/h)}
