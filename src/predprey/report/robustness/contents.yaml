figures:
  claims_by_variant:
    draw: figures.claims_by_variant
    tables: [claims_by_variant, claim_standing]
    caption: >-
      Every claim under every variant. A claim holds "always" if some variant reproduces it, none
      contradicts it, and four in five estimates agree; "never" is the reverse. The bands of damping
      serve only the claims about naming the model. A pale cell is inconclusive, and its
      colour shows on which side the estimate lies. Brackets give the sets for each model.
  by_damping:
    draw: figures.by_damping
    caption: >-
      The two models at like damping, with 95% intervals. The typical ratio is the geometric mean
      of X² correct over X² false: the lower it is, the wider the true model's margin.
  table1_distance:
    draw: figures.table1_distance
    caption: >-
      The spread of our estimates over that in the paper's Table 1, as a geometric mean of its
      numbers, with 95% intervals. The grey line is agreement.
