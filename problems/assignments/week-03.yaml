format: 1
id: week-03
title: "Week 3: Heat, misfit and settlement in bars"
problems: [heated-bar, misfit-bar, settling-support]
variants: {count: 30, seed: term}
self_check: format
feedback: full
