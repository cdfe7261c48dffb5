"""What the kinds `data` and `trials` share: their jobs, and how their results are stored.

Each question is a job that calls `analysis.analyse`, and leaves its `Result` in one file under
batches/. One more job turns those into the tables that users get. folder.py reads them back.
"""
