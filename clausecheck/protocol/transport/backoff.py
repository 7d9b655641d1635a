"""Pauses between retries."""

import time
from random import uniform

FIRST_PAUSE, LONGEST_PAUSE = 0.05, 5.0
BRIEF_SECONDS = 1.0  # for a failure that is unlikely to pass
FEWEST_TRIES = 3


class Backoff:
    """Pauses for twice as long each time, with jitter."""

    def __init__(self) -> None:
        self.started, self._tries = time.monotonic(), 0

    def left_of(self, seconds: float) -> float:
        return self.started + seconds - time.monotonic()

    def wait(self, seconds: float) -> bool:
        """Pause before the next try and return True, or return False once so many seconds have passed in all."""
        self._tries += 1
        left = self.left_of(seconds)
        if left <= 0 and self._tries >= FEWEST_TRIES:
            return False
        pause = min(FIRST_PAUSE * 2 ** min(self._tries - 1, 10), LONGEST_PAUSE)
        time.sleep(min(pause * uniform(0.75, 1.25), max(left, FIRST_PAUSE)))
        return True
