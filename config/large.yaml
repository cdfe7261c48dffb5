# The paper's study at a hundred times the size: 320,000 fits, for a cluster or an hour on 2 cores.
name: large
parameter_sets: 2000
