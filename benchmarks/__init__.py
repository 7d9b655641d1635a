"""Each benchmark prints ratios from one run, and exits 1 where a target is missed."""
