# The paper has no figure and no table, so its criteria and sections stand here.
work: Kuang (2002)
title: Basic properties of mathematical population models
items:
  - label: section 2
    shows: Four criteria of logical consistency, with models that break them and models that do not.
    study: dynamics
    tables: [examinations]
    note: The criteria are computed from each model's equations. His section 1 says that the models
      of section 4 meet them.
  - label: criterion 1
    shows: Two identical species must behave as one.
    study: dynamics
    tables: [counter_examples]
    note: His eqs. 2.1 and 2.4, and the models of section 4.
  - label: criterion 2
    shows: Parts of a web with no link between them must be independent.
    study: dynamics
    note: See the table of section 2. He gives no model that breaks this criterion.
  - label: criterion 3
    shows: Two identical patches must behave as one.
    study: dynamics
    note: See the table of section 2, for his eqs. 2.5 and 2.8. We ask that feeding depend on the
      patches' total alone.
  - label: criterion 4
    shows: Crowding must count every class of a species.
    study: dynamics
    note: See the table of section 2, for eq. 2.9 before and after his correction.
  - label: section 3
    shows: Five properties, A to E, of a credible predator-prey model.
    study: dynamics
    note: See the table of section 2.
  - label: section 4
    shows: Models of three species, with ratio-dependent and Beddington responses.
    study: dynamics
    figures: [trajectories]
    note: Panels (k) to (o), with our parameters.
  - label: section 5
    shows: When to explain a fluctuation by seasons, by delays or by predation.
    why_none: Advice on choosing a model, with nothing to compute.
