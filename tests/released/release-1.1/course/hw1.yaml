format: 1
id: hw1
title: Homework
problems: [problem.yaml]
self_check: hints
checks: 3
