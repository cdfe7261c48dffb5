"""What an analysis gives: a verdict, and tables whose columns are declared.

It holds plain values and no fit, so it can be stored, loaded and worded without the fitter.
"""

from predprey.analysis.result.result import Result, SeriesResult, TrialResult

__all__ = ["Result", "SeriesResult", "TrialResult"]
