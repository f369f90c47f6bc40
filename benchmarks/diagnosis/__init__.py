"""How fairly simulated students are marked. They have a solver of their own, and share no code with the grader.

`exercises` draws a problem, `working` solves it as named steps, and `mistakes` changes the data, a step or an answer.
`students` makes a class of those, `scoring` has the grader mark it, and `figures` holds the result against its targets.

Every answer is worth one point. A mark is fair if one mistake costs at most two points, and two at most three.
A code on a wrong answer is false unless it is the mistake's own, or the mistake lists it as a true description.
"""
