figures:
  portraits:
    draw: equation_figures.portraits
    needs: portraits
    caption: >-
      The positive equilibrium over two parameters, after Figs. 4.3 and 2.4 of Jost (1998). Where
      hatched, both species can die out together. A heavy line encloses stable biological control.
  phase_planes:
    draw: equation_figures.phase_planes
    needs: phase_planes
    caption: >-
      Isoclines, three paths, and the fate of every start. A filled point is a stable equilibrium,
      and an open one is unstable or neutral.
  sweeps:
    draw: equation_figures.sweeps
    needs: sweeps
    caption: >-
      The equilibrium as one parameter changes: solid where stable, dotted where not. Bands span the
      long-run swings from a start near it.
  trajectories:
    draw: equation_figures.trajectories
    needs: trajectories
    caption: >-
      Solutions without noise.
  outcomes:
    draw: outcome_figures.outcomes
    needs: outcome_maps
    caption: >-
      The outcomes of runs with whole individuals. A cell mixes the colours in the shares of its
      runs. These colours differ in lightness, and so serve any colour vision.
  outcomes_rgb:
    draw: outcome_figures.outcomes_rgb
    needs: outcome_maps
    tables: [outcomes]
    caption: >-
      The same maps in Jensen's mix of red, green and blue.
  enrichment:
    draw: outcome_figures.enrichment
    needs: outcome_maps
    caption: >-
      The mean numbers at the end of a run, with a band of one standard deviation, from the first
      start and without removal. A run ends when either species is lost.
  depletion:
    draw: equation_figures.depletion
    needs: depletion
    caption: >-
      The exponent m that a feeding trial seems to show if eaten prey are not replaced, and the
      analysis ignores that. The true response is Beddington-DeAngelis with interference i.
  food_chains:
    draw: curve_figures.food_chains
    needs: food_chains
    caption: >-
      The equilibrium of each level under enrichment, after Table 1.1 and section 4.B of Jost
      (1998). It is drawn faintly where it is unstable.
  growth_curves:
    draw: curve_figures.growth_curves
    tables: [growth_curves, lone_equilibria]
    needs: growth_curves
    caption: >-
      Growth per capita without the other species, after Fig. 2.3 of Jost (1998). A filled point
      is a stable equilibrium, and an open one is unstable.
  isoclines:
    draw: curve_figures.isoclines
    needs: isoclines
    caption: >-
      The predator's isocline at several values of one parameter, after Fig. 1.2 of Jost (1998).
  transitions:
    draw: transition_figure.transitions
    needs: transitions
    caption: >-
      Which species rise (+) or fall (−), and the peaks and troughs that can follow, after Fig. D.2
      of Jost (1998). Solid arrows fit the plankton's spring succession. A p marks a turn that one
      species drives and another opposes.
  weighted_fits:
    draw: noise_figures.weighted_fits
    needs: weighted_fits
    caption: >-
      One series fitted by two losses, after Fig. 2.5 of Jost (1998): the prediction from each
      count, and the fitted isoclines. The series is the one at the 90th percentile of how much
      worse the weighted loss predicts. SSQ is the plain sum of squared log residuals.
  expectations:
    draw: noise_figures.expectations
    needs: expectations
    caption: >-
      The mean of many paths with process noise, the path without noise, and the model's best fit
      to the mean, after Fig. 3.1 of Jost (1998).
