"""Two right systems, `desk` and `exchange`, and the faults that make each of them wrong in one way at a time.

The desk's faults are switches in its own code. Those of the exchange are subclasses, in a folder for each chapter.
`catalogue.py` lists both kinds.
"""
