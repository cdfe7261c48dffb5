"""The list of the filter's laws of error. It loads none, so that a config is checked quickly."""

# A law is named after its module.
MODULES = (
    "predprey.fitting.errors.shared",
    "predprey.fitting.errors.by_species",
    "predprey.fitting.errors.counts",
)
NAMES = tuple(module.rpartition(".")[2] for module in MODULES)
DEFAULT, AUTO = "shared", "auto"
BY_SPECIES, COUNTS = "by_species", "counts"  # the others that `auto` chooses from
