"""An apportionment method: D'Hondt's, after a legal threshold that is drawn uniformly between 0 and 10%.

monoverify pmf examples/a_method.py:soft_threshold --votes 60,32,8 --house 12
monoverify search quota examples/a_method.py:soft_threshold
"""

from fractions import Fraction

import monoverify


@monoverify.method
def soft_threshold(votes: list[Fraction], house: int, choose: monoverify.Choose) -> list[int]:
    """Leave out the parties under a random threshold, but never the largest, and apportion by D'Hondt."""
    least = choose.uniform() * sum(votes) / 10
    counted = [v if v == max(votes) or v >= least else 0 for v in votes]
    seats: list[int] = monoverify.get_method("dhondt")(counted, house, choose)
    return seats
