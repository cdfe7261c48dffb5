"""The five sources' claims, their scorecards, and the index of their figures and tables.

`claims.py` has the rule that judges a claim, and `scoring.py` adds the judging to a study's plan.
Each folder is named after the kind of study whose results it judges.
"""
