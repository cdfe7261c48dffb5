"""Drawing from a posterior. `sampler.py` has the method, and the other files its parts."""
