"""The simulation study of Jost & Arditi (2000): how often is the wrong model named?"""
