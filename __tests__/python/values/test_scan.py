import gc
import random

import pytest

from lectrace.values.scan import Scan


@pytest.mark.parametrize("count", [3, 120], ids=["short", "long enough to be compared as memory"])
def test_a_scan_names_exactly_the_lists_that_changed(count):
    chance = random.Random(0)
    lookalikes = [1, 1.0, True, [], []]
    lists = [chance.choices(lookalikes, k=chance.randrange(20)) for _ in range(count)]
    scan = Scan(gc.get_referents)
    for number, items in enumerate(lists):
        scan.add(number, (items,))
    for _ in range(600):
        before = [list(map(id, items)) for items in lists]
        for items in chance.sample(lists, chance.randrange(4)):
            start = chance.randint(0, len(items))
            items[start : start + chance.randrange(3)] = chance.choices(lookalikes, k=chance.randrange(3))
        assert scan.changed() == [n for n, items in enumerate(lists) if list(map(id, items)) != before[n]]
