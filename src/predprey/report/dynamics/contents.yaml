figures:
  portraits:
    draw: equation_figures.portraits
    caption: >-
      The positive equilibrium over two parameters, after Figs. 4.3 and 2.4 of Jost (1998). Where
      hatched, both species can die out together. A heavy line encloses stable biological control.
  phase_planes:
    draw: equation_figures.phase_planes
    caption: >-
      Isoclines, three paths, and the fate of every start. A filled point is a stable equilibrium,
      and an open one is unstable or neutral.
  sweeps:
    draw: equation_figures.sweeps
    caption: >-
      The equilibrium as one parameter changes: solid where stable, dotted where not. Bands span the
      long-run swings from a start near it.
  trajectories:
    draw: equation_figures.trajectories
    caption: >-
      Solutions without noise.
  outcomes:
    draw: outcome_figures.outcomes
    caption: >-
      The outcomes of runs with whole individuals. A cell mixes the colours in the shares of its
      runs. These colours differ in lightness, and so serve any colour vision.
  outcomes_rgb:
    draw: outcome_figures.outcomes_rgb
    tables: [outcomes]
    caption: >-
      The same maps in Jensen's mix of red, green and blue.
  enrichment:
    draw: outcome_figures.enrichment
    caption: >-
      The mean numbers at the end of a run, with a band of one standard deviation, from the first
      start and without removal. A run ends when either species is lost.
  depletion:
    draw: equation_figures.depletion
    caption: >-
      The exponent m that a feeding trial seems to show if eaten prey are not replaced, and the
      analysis ignores that. The true response is Beddington-DeAngelis with interference i.
