"""Students' answers, in a file for each lesson's exercises.

``WRONG[exercise]`` lists (code, words that the feedback must hold), and ``RIGHT[exercise]`` lists
code. Code is a whole answer, or an edit of the model solution: (a piece of it, its replacement).
Each exercise needs three wrong answers and two right ones.
"""
