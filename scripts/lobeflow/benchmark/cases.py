"""What can be timed. Each case is the paper's binary, with something changed."""

from dataclasses import dataclass, field

Keys = dict[str, object]


@dataclass(frozen=True)
class Case:
    about: str
    config: str = "q07b"
    developed: bool = True
    keys: Keys = field(default_factory=dict)
    scale: float = 1.0  # of the cells along each direction
    ranks: int = 1
    one_worker: bool = False


BASELINE = "q07b"
CASES = {
    BASELINE: Case("gas, gravity and diagnostics"),
    "start": Case("the same, in its first steps", developed=False),
    "gas": Case("without gravity", keys={"gravity.enabled": False}),
    "q07a": Case("with radiation", config="q07a"),
    "one_worker": Case("on one core", one_worker=True),
    "two_ranks": Case("two ranks of one worker", ranks=2, one_worker=True),
    "small": Case("an eighth of the cells", scale=0.5),
    "large": Case("eight times the cells", scale=2.0),
    "paper": Case(
        "the paper's axis and gravity", keys={"grid.axis": "resolve", "gravity.solver": "cg"}
    ),
}
USUAL = [BASELINE, "start", "gas", "q07a"]
