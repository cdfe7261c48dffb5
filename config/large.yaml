# The paper's study at a hundred times the size: 320,000 fits, for a cluster or a long evening.
name: large
parameter_sets: 2000
