format: 1
id: week-12
title: "Week 12: Isoparametric elements"
problems: [gauss-quadrature, isoparametric-quad]
variants: {count: 30, seed: term}
self_check: format
feedback: full
