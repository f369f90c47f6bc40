format: 1
id: week-09
title: "Week 9: Conduction in one dimension"
problems: [layered-wall, pin-fin]
variants: {count: 30, seed: term}
self_check: format
feedback: full
