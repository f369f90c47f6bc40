format: 1
id: week-08
title: "Week 8: Plane frames"
problems: [three-hinged-roof, knee-frame, tied-canopy]
variants: {count: 30, seed: term}
self_check: format
feedback: full
