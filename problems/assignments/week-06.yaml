format: 1
id: week-06
title: "Week 6: The beam element"
problems: [cantilever-formulas, propped-beam]
variants: {count: 30, seed: term}
self_check: format
feedback: full
