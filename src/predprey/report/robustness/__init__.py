"""The report on which claims hold under every choice."""
