"""This package checks exported tables against the oracle.

`formats` turns a file into batches of text, and `sections` and `table` find its tables. `layouts`, `headers`,
`columns`, `sample` and `survey` say what each column holds, and `contracts`, `series` and `marks` what each row is
about. `checks` judge its cells, `lookups` and `engine` run them, `score` counts the results and `output` shows them.
"""
