"""What follows from a solved spec: verdicts on its claims, answers to its questions, and exact values.

`claims` starts a verdict. `quick` tests it at random inputs, and `case_analysis` hands it to the `prover`, which
follows the `construction` on each `branch` and then on the `walls` that those pass over. `answers` starts a question.
"""
