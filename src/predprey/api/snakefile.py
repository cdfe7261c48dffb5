"""Where the workflow is, for a Snakefile of one's own."""

from predprey.studies.engine.files import HOME


def snakefile() -> str:
    """The path of predprey's Snakefile, to import as a module or to include. It is the one that
    belongs to this installation. workflow/README.md has examples."""
    return str(HOME / "Snakefile")
