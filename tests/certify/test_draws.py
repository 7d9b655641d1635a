"""The stated error rates of the tests of a draw, from binomial sums."""

from math import exp, fsum, lgamma, log

import pytest

from clausecheck.certify.judging.draws import FALSE_ALARM, FAVOUR, LOOKS, plausible, rules_out_favour


def odds(draws, truth, happens):
    """That a member whose true chance is `truth` ends with a share for which this happens."""
    return fsum(
        exp(lgamma(draws + 1) - lgamma(k + 1) - lgamma(draws - k + 1) + k * log(truth) + (draws - k) * log(1 - truth))
        for k in range(draws + 1)
        if happens(k / draws)
    )


@pytest.mark.parametrize(("draws", "members"), [(36_000, 2), (4000, 12), (1000, 10), (200, 3), (50, 2)])
def test_a_fair_draw_is_rejected_no_more_often_than_stated(draws, members):
    assert 0 < odds(draws, 1 / members, lambda share: not plausible(share, 1 / members, draws)) <= 2 * FALSE_ALARM


@pytest.mark.parametrize("chance", [1 / 2, 1 / 3, 1 / 12, 0.1, 0.9])
def test_a_favourite_by_three_points_escapes_less_than_once_in_five_hundred(chance):
    """It escapes if drawing stops at any look, or if its share is still plausible at the last."""
    truth = chance + FAVOUR
    stopped = [odds(n, truth, lambda share, n=n: rules_out_favour(share, chance, n)) for n in LOOKS]
    unproved = odds(LOOKS[-1], truth, lambda share: plausible(share, chance, LOOKS[-1]))
    assert sum(stopped) + unproved < 1 / 500
