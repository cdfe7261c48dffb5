"""Series from a truth between the paper's two models."""
