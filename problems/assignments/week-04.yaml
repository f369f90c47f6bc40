format: 1
id: week-04
title: "Week 4: Trusses"
problems: [inclined-element, hung-joint, unbraced-panel]
variants: {count: 30, seed: term}
self_check: format
feedback: full
