format: 1
id: week-10
title: "Week 10: Fields on triangles"
problems: [triangle-interpolation, heat-in-a-plate]
variants: {count: 30, seed: term}
self_check: format
feedback: full
