format: 1
id: week-11
title: "Week 11: Plane stress and plane strain"
problems: [triangle-stresses, bracket-plate]
variants: {count: 30, seed: term}
self_check: format
feedback: full
