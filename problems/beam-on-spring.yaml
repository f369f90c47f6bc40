format: 1
id: beam-on-spring
title: A timber cantilever on a spring
statement: |
  A timber cantilever {L} long, with $E$ = {E}, is {b} broad and {h} deep. Its tip rests on a spring of {k}. A downward
  load falls linearly from {w} at the wall to nothing at the tip. Use one beam element.
units: {length: in, force: lb}
parameters:
  E: 1.6e6 psi
  b: 4 in
  h: 10 in
  L: 120 in
  k: {value: 600 lb/in, vary: [400, 500, 600, 700]}
  w: {value: 45 lb/in, vary: {from: 35, to: 60, step: 5}}
model:
  nodes: {1: [0], 2: [L]}
  elements:
    1: {type: beam, nodes: [1, 2], E: E, I: b*h^3/12, w: [-w, 0]}
    2: {nodes: [2, ground], k: k, direction: y}
  supports: {1: fixed}
questions:
  F: {ask: reduced_load_vector(), unit: lb, expect: [-810, 21600]}
  v2: {ask: v(2), unit: in, expect: -w*L^4/(10*(E*b*h^3/4 + k*L^3))}
  theta2: {ask: rotation(2), unit: rad, expect: (k*w*L^6/(20*(E*b*h^3/4 + k*L^3)) - w*L^3/24)/(E*b*h^3/12)}
  spring: {ask: abs(force(2)), prompt: Size of the force in the spring, unit: lb, expect: k*w*L^4/(10*(E*b*h^3/4 + k*L^3))}
  R1: {ask: Ry(1), unit: lb, expect: w*L/2 - k*w*L^4/(10*(E*b*h^3/4 + k*L^3))}
  M1: {ask: Mz(1), unit: lb*in, expect: w*L^2/6 - k*w*L^5/(10*(E*b*h^3/4 + k*L^3))}
