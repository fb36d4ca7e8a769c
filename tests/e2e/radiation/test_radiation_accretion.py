"""A stream on to a cold white dwarf, whose heat is largely radiation."""

from lobeflow.experiments.measures import heat_over_fall
from support.checks import assert_books_close, show
from support.light import ONE_WORKER


def test_heat_and_light_come_to_no_more_than_the_fall_gives(lobeflow):
    """The ledger cannot show this, since heat from the entropy may be more than the energy holds.
    The rest of the fall goes into the accreted gas's motion and weight."""
    keys = {"grid.belt": 1, "grid.extent": "60000km", "time.orbits": 0.7}
    run = lobeflow.run("wind", keys | ONE_WORKER)
    assert 0.5 < show("heat and light, over the fall", heat_over_fall(run)) < 1
    assert_books_close(run)
