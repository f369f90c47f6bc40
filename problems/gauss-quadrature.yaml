format: 1
id: gauss-quadrature
title: Gauss quadrature
statement: |
  Integrate $f(x) = x^4$ from $x = 0$ to $x = b$, where $b$ = {b}. First map the interval onto $-1 \le \xi \le 1$.
given_data: false
parameters:
  b: {value: 3, vary: [3, 4, 5, 6, 7]}
  J: b/2
  x1: J*(1 - 1/sqrt(3))
  x2: J*(1 + 1/sqrt(3))
questions:
  J: {prompt: The Jacobian $dx/d\xi$, ask: J, expect: 1.5}
  x1: {prompt: The lesser $x$ of the two-point rule, ask: x1, expect: 0.63397}
  x2: {prompt: The greater $x$ of the two-point rule, ask: x2, expect: 2.3660}
  integral:
    prompt: The integral by the two-point rule
    ask: J*(x1^4 + x2^4)
    expect: 7*b^5/36
    mistakes:
      - {ask: x1^4 + x2^4, feedback: The Jacobian was left out. Multiply the sum by it., credit: 50%}
      - {ask: b^5/5, feedback: This is the exact integral. Two points are exact only up to cubics., credit: 25%}
  points:
    prompt: What is the least number of Gauss points that integrates $f$ exactly?
    choices: [Two, Three, Four, Five]
    answer: b
