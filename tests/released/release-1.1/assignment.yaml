format: 1
id: hw
title: Homework
problems: [problem.yaml]
variants: {count: 40, seed: first}
self_check: hints
