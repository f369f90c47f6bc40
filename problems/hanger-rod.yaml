format: 1
id: hanger-rod
title: Checking a hanger rod
statement: |
  A round steel rod, {d} in diameter and {L} long, carries {P}. The steel has $E$ = {E}, and yields at {fy}.
given_data: false
parameters:
  P: {value: 18 kN, vary: [14, 16, 18, 20, 22]}
  d: {value: 12 mm, vary: [12, 14, 16]}
  L: 2.5 m
  E: 200 GPa
  fy: 350 MPa
  area: pi*d^2/4
  sigma: P/area
questions:
  area:
    prompt: Area of the section
    ask: area
    unit: mm^2
    expect: 113.10
    mistakes:
      - {ask: pi*d^2, feedback: "The diameter was taken as the radius: A = πd²/4.", credit: 50%}
      - {ask: d^2, feedback: "The section is round, not square.", credit: 25%}
  stress: {prompt: Stress in the rod, ask: sigma, unit: MPa, expect: 159.15}
  stretch: {prompt: Elongation of the rod, ask: sigma*L/E, unit: mm, expect: 1.9894}
  safety:
    prompt: Factor of safety against yield
    ask: fy/sigma
    expect: 2.1991
    mistakes:
      - {ask: sigma/fy, feedback: "This is the other way up: divide the strength by the stress.", credit: 25%}
