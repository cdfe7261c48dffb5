"""The study of Jost & Arditi (2000): how often is the winning model wrong?"""
