format: 1
id: week-05
title: "Week 5: Shape functions and distributed loads"
problems: [uniform-load-bar, tapered-bar, quadratic-bar]
variants: {count: 30, seed: term}
self_check: format
feedback: full
