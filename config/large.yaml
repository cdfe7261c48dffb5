# The paper's study at a hundred times the size: 320,000 fits, for a cluster or half an hour on a laptop.
name: large
parameter_sets: 2000
