"""This package has the loaded chapters as one whole: their answers, register, fixtures, readings and defects."""
