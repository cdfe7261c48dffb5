"""The list of the filter's laws of error. It loads none, so that a config is checked quickly."""

# Each is in its module under its name in capitals.
MODULES = {
    "shared": "predprey.fitting.errors.lognormal",
    "by_species": "predprey.fitting.errors.lognormal",
    "counts": "predprey.fitting.errors.counts",
}
DEFAULT, AUTO = "shared", "auto"
BY_SPECIES, COUNTS = "by_species", "counts"  # the others that `auto` chooses from
