"""The engine that runs jobs, and a folder of jobs and tables for each kind of study."""
