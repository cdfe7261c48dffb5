"""Chapter 8 of Jost (1998): which model fits Lake Geneva and other real series."""
