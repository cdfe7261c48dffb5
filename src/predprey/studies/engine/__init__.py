"""Plans, identifies and runs the jobs of every kind of study."""
