format: 1
id: three-hinged-roof
title: A three-hinged roof
statement: |
  Two rafters stand on pins, and are hinged to each other at the ridge. Rafter 1 carries {w} vertically downward, for
  each metre of its own length. The ridge carries {P} downward.
parameters:
  E: 11 GPa
  A: 15000 mm^2
  I: 50e6 mm^4
  w: {value: 2 kN/m, vary: [1.6, 1.8, 2, 2.2, 2.4]}
  P: {value: 7 kN, vary: [6, 7, 8, 9]}
model:
  defaults: {type: frame, E: E, A: A, I: I}
  nodes: {1: [0, 0], 2: [4, 3], 3: [10, 0]}
  elements:
    1: {nodes: [1, 2], wy: -w, hinges: [2]}
    2: [2, 3]
  supports: {1: pin, 3: pin}
  loads: {2: {y: -P}}
questions:
  degree: {ask: indeterminacy(), points: 0.5, expect: 0}
  Rx1: {ask: Rx(1), unit: kN, expect: w*(2 m) + 0.8*P}
  Ry1: {ask: Ry(1), unit: kN, expect: w*(4 m) + 0.6*P}
  Ry3: {ask: Ry(3), unit: kN, expect: w*(1 m) + 0.4*P}
  N1: {ask: force(1), prompt: Axial force at the middle of rafter 1, unit: kN, expect: -w*(2.5 m) - P}
  N2: {ask: force(2), unit: kN, expect: -sqrt(5)*(w*(1 m) + 0.4*P)}
  shear: {ask: "shear(1, 0)", prompt: Shear force at the foot of rafter 1, unit: kN, expect: w*(2 m)}
  peak: {ask: max_moment(1), unit: kN*m, expect: w*(2.5 m^2)}
