format: 1
id: week-01
title: "Week 1: Statics and stress"
problems: [hanger-rod, king-post-truss]
variants: {count: 30, seed: term}
self_check: format
feedback: full
