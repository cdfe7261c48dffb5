"""From a question to its whole `Result`. Begin at analyse.py.

Everything here is a pure function of frozen values: it reads no file and writes no sentence.
`series/` and `trials/` gather the evidence on their kind of data, `decide.py` turns it into a
verdict, and `result/` declares what comes out.
"""
