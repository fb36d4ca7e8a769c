"""How the cores are shared out among the runs."""

import math
from typing import NamedTuple

from lobeflow.study.keys import as_number
from lobeflow.study.plan import Job
from lobeflow.study.program import Machine

# With fewer, a further core has too little to do.
CELLS_A_CORE = 5000


class Seats(NamedTuple):
    ranks: int
    workers: int  # of each

    @property
    def cores(self) -> int:
        return self.ranks * self.workers


def seats_for(job: Job, cores: int, machine: Machine) -> Seats:
    """As many of those cores as the run can use. A given tasks.cpus is kept."""
    if fixed := as_number(job.resolved["tasks.cpus"]):
        return Seats(1, int(fixed))
    cores = max(min(cores, job.cells // CELLS_A_CORE), 1)
    most_ranks = math.ceil(cores / machine.most_workers) if machine.launcher else 1
    options = (
        Seats(ranks, min(cores // ranks, machine.most_workers))
        for ranks in range(1, most_ranks + 1)
    )
    return max(options, key=lambda seats: seats.cores)


def fair_share(work: float, all_work: float, cores: int) -> int:
    """The cores with which a run would end no later than the rest, were they all kept busy."""
    return max(round(cores * work / all_work), 1) if all_work > 0 else 1
