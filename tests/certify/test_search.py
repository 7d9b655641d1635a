import subprocess
import sys

from hypothesis import find

from clausecheck.certify.checks.search import integers

DRAW = """
from hypothesis import given, seed, settings
from clausecheck.certify.checks.search import integers

@seed(1)
@settings(database=None, max_examples=300)
@given(integers(-5000, 10**6))
def show(number):
    print(number)

show()
"""


def test_a_seed_gives_the_same_numbers_whatever_modules_are_loaded(tmp_path):
    (tmp_path / "theirs.py").write_text(f"NUMBERS = {list(range(-999, 999, 7))}")
    alone, beside = (
        subprocess.check_output([sys.executable, "-c", prelude + DRAW], cwd=tmp_path)
        for prelude in ("", "import theirs")
    )
    assert alone == beside and len(set(alone.split())) > 100


def test_a_number_stays_in_range_and_shrinks_towards_zero():
    assert find(integers(250, 1000), lambda number: True) == 250
    assert find(integers(-1000, 1000), lambda number: number < -300) == -301
    assert find(integers(250, 1000), lambda number: number >= 1000) == 1000
