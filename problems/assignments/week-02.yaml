format: 1
id: week-02
title: "Week 2: Springs and bars"
problems: [spring-network, two-material-bar, stepped-shaft]
variants: {count: 30, seed: term}
self_check: format
feedback: full
