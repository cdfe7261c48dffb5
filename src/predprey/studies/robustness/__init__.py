"""The paper's claims under each choice that it leaves open."""
