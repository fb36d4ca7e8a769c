"""How lobeflow would divide the tiles and gravity's solve among the ranks of an imagined cluster.

This follows src/grid/tiling.c and src/tasks/gravity/division.c. A box is a range of bands of
Fourier coefficients, one of radii, and one of rows: rings in z, or z-modes.
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

from lobeflow.trace.events import Shape

BAND_WIDTH = 16
LEAST_DOUBLES = 16384
WHOLE, TO_MODES = "gravity_solve", "gravity_to_modes"
LINES, FROM_MODES = "gravity_lines", "gravity_from_modes"

Box = tuple[range, ...]


def part_of(whole: range, parts: int, index: int) -> range:
    return whole[len(whole) * index // parts : len(whole) * (index + 1) // parts]


def _line(cuts: Sequence[int], rings: int, lines: int, index: int) -> range:
    """The rings of a line of tiles."""
    return range(cuts[index], cuts[index + 1]) if cuts else part_of(range(rings), lines, index)


def doubles(box: Box) -> int:
    return BAND_WIDTH * math.prod(map(len, box))


def overlap(one: Box, other: Box) -> Box:
    pairs = zip(one, other, strict=True)
    return tuple(range(max(a.start, b.start), min(a.stop, b.stop)) for a, b in pairs)


def hull(boxes: list[Box]) -> Box:
    ways = zip(*boxes, strict=True)
    return tuple(range(min(r.start for r in way), max(r.stop for r in way)) for way in ways)


@dataclass(frozen=True)
class Share:
    """What a task writes, or reads. A reader takes only from the writers of its own group."""

    box: Box
    rank: int
    group: int = 0

    def feeds(self, reader: "Share") -> bool:
        for ours, theirs in zip(self.box, reader.box, strict=True):
            if ours.start >= theirs.stop or theirs.start >= ours.stop:
                return False
        return self.group == reader.group


@dataclass(frozen=True)
class Parcel:
    sender: int
    receiver: int
    writers: list[int]
    doubles: int


class Transpose:
    """The parcels between two passes; and for each reader, the writers and parcels it reads."""

    def __init__(self, writers: list[Share], readers: list[Share]) -> None:
        self.parcels: list[Parcel] = []
        self.own: list[list[int]] = [[] for _ in readers]
        self.received: list[list[int]] = [[] for _ in readers]
        senders = _by_rank(writers)
        for receiver, theirs in _by_rank(readers).items():
            want = replace(readers[theirs[0]], box=hull([readers[r].box for r in theirs]))
            for sender, candidates in senders.items():
                sources = [w for w in candidates if writers[w].feeds(want)]
                for r in theirs:
                    read = [w for w in sources if writers[w].feeds(readers[r])]
                    if sender == receiver:
                        self.own[r] = read
                    elif read:
                        self.received[r].append(len(self.parcels))
                if sources and sender != receiver:
                    size = sum(doubles(overlap(writers[w].box, want.box)) for w in sources)
                    self.parcels.append(Parcel(sender, receiver, sources, size))


def _by_rank(shares: list[Share]) -> dict[int, list[int]]:
    found = defaultdict(list)
    for index, share in enumerate(shares):
        found[share.rank].append(index)
    return found


def _runs_and_parts(bands: int, length: int, tasks: int) -> tuple[int, int]:
    """Those that leave the largest task smallest."""
    ways = [(runs, tasks // runs) for runs in range(min(tasks, bands), 0, -1)]
    return min(ways, key=lambda way: math.ceil(bands / way[0]) * math.ceil(length / way[1]))


class Layout:
    """The ranks lie in slabs along R, with `across` in each."""

    def __init__(self, shape: Shape, ranks: int, workers: int) -> None:
        self.shape, self.ranks, self.workers = shape, ranks, workers
        self.bands = range(math.ceil(shape.nphi / BAND_WIDTH))
        divisors = [n for n in range(1, min(ranks, shape.tiles_z) + 1) if ranks % n == 0]
        self.across = min(divisors, key=lambda n: shape.nr * n + shape.nz * (ranks // n))
        self.slabs = ranks // self.across
        self.tile_ranks = self._deal_tiles()
        whole = ranks * workers <= len(self.bands)
        self.passes = [WHOLE] if whole else [TO_MODES, LINES, FROM_MODES]

    def _deal_tiles(self) -> list[int]:
        count, in_slab = self.shape.tiles_r * self.shape.tiles_z, defaultdict(list)
        for tile in range(count):
            in_slab[self.slabs * tile // count].append(tile)
        ranks = [0] * count
        for slab, tiles in in_slab.items():
            for dealt, tile in enumerate(sorted(tiles, key=lambda t: t % self.shape.tiles_z)):
                ranks[tile] = slab * self.across + self.across * dealt // len(tiles)
        return ranks

    def tiles(self, margin: int) -> list[Share]:
        """The potential has a margin, and comes from the tile's own slab if that is a group."""
        shape, shares = self.shape, []
        for tile, rank in enumerate(self.tile_ranks):
            radii = _line(shape.cuts_r, shape.nr, shape.tiles_r, tile // shape.tiles_z)
            rings = _line(shape.cuts_z, shape.nz, shape.tiles_z, tile % shape.tiles_z)
            box = (self.bands, *(range(r.start - margin, r.stop + margin) for r in (radii, rings)))
            grouped = margin > 0 and FROM_MODES in self.passes
            shares.append(Share(box, rank, rank // self.across if grouped else 0))
        return shares

    def _ranks_shares(self, kind: str) -> list[Share]:
        nr, modes, rings = self.shape.nr, range(self.shape.z_modes), range(-1, self.shape.nz + 1)
        tiles, shares = self.tiles(1), []
        for rank in range(self.ranks):
            slab, place = divmod(rank, self.across)
            bands = part_of(self.bands, self.across, place)
            if kind == WHOLE:
                box = (part_of(self.bands, self.ranks, rank), range(-1, nr + 1), rings)
            elif kind == TO_MODES:
                box = (bands, part_of(range(nr), self.slabs, slab), modes)
            elif kind == LINES:
                box = (bands, range(nr + 1), part_of(modes, self.slabs, slab))
            else:
                box = (bands, hull([t.box for t in tiles if t.group == slab])[1], rings)
            shares.append(Share(box, rank, slab if kind == FROM_MODES else 0))
        return [share for share in shares if doubles(share.box)]

    def writers(self, kind: str) -> list[Share]:
        """The tasks of a pass."""
        tasks = []
        for share in self._ranks_shares(kind):
            bands, radii, rows = share.box
            worth = min(max(doubles(share.box) // LEAST_DOUBLES, 1), self.workers)
            count = len(bands) if kind == WHOLE else worth
            whole = rows if kind == LINES else radii
            runs, parts = _runs_and_parts(len(bands), len(whole), count)
            for i in range(runs * parts):
                free = part_of(whole, parts, i % parts)
                rest = (radii, free) if kind == LINES else (free, rows)
                tasks.append(replace(share, box=(part_of(bands, runs, i // parts), *rest)))
        return [task for task in tasks if doubles(task.box)]

    def reader(self, kind: str, task: Share) -> Share:
        """What a task of a pass reads."""
        bands, radii, rows = task.box
        if kind == FROM_MODES:
            radii, rows = range(max(radii.start, 0), max(radii.stop, 1)), range(self.shape.z_modes)
        else:
            radii = range(max(radii.start, 0), min(radii.stop, self.shape.nr))
            rows = rows if kind == LINES else range(self.shape.nz)
        return Share((bands, radii, rows), task.rank)

    def whole_bands(self) -> list[Share]:
        """What the sums of the Green's function read. Their tables' sizes are not allowed for."""
        grid, count = (range(self.shape.nr), range(self.shape.nz)), len(self.bands)
        return [Share((range(b, b + 1), *grid), self.ranks * b // count) for b in self.bands]
