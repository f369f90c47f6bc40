format: 1
id: week-07
title: "Week 7: Continuous beams"
problems: [two-span-beam, hinged-beam, beam-on-spring]
variants: {count: 30, seed: term}
self_check: format
feedback: full
