"""The paper's study under each choice that it leaves open."""
