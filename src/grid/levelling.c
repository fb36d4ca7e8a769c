/* The best cuts one way, given those the other way, are found by dynamic programming; and the two
 * ways take turns. */
#include "grid/levelling.h"

#include <math.h>
#include <stdlib.h>

#include "core/memory.h"

/* In one turn no line grows beyond WIDEST mean widths, and no cut moves more than FARTHEST. */
enum { TURNS = 3, WIDEST = 3, FARTHEST = 4 };

/* The tiles, as lines that lie across the way that is being cut. */
typedef struct {
    int rings, lines; /* along that way */
    int across;       /* the tiles of a line */
    int *cuts;        /* [lines + 1] */
    double *work;     /* [rings + 1][across] in all the rings before */
    double *slowness; /* [lines][across] of each tile's worker */
} Lines;

static double speed_of(const Costs *costs, const Tile *tile) {
    return costs->seats[costs_seat_of(costs, tile)].speed;
}

static Lines lines_of(const Costs *costs, bool along_r, const Tiling *tiling) {
    const int rings = along_r ? costs->nr : costs->nz,
              count = along_r ? tiling->count_r : tiling->count_z, across = tiling->count / count;
    const Lines lines = {rings,
                         count,
                         across,
                         ALLOCATE(int, count + 1),
                         ALLOCATE(double, (rings + 1L) * across),
                         ALLOCATE(double, tiling->count)};
    for (const Tile *tile = tiling->tiles; tile < tiling->tiles + tiling->count; tile++) {
        const int a = tile->index / tiling->count_z, b = tile->index % tiling->count_z;
        const int line = along_r ? a : b, place = along_r ? b : a;
        lines.cuts[line] = along_r ? tile->j0 : tile->l0;
        lines.slowness[line * across + place] = 1.0 / speed_of(costs, tile);
        for (int j = tile->j0; j < tile->j0 + tile->nr; j++)
            for (int l = tile->l0; l < tile->l0 + tile->nz; l++)
                lines.work[((along_r ? j : l) + 1) * across + place] +=
                    costs->work[j * costs->nz + l];
    }
    lines.cuts[count] = rings;
    for (int i = 0; i < rings * across; i++)
        lines.work[i + across] += lines.work[i];
    return lines;
}

/* A high power of the time of the line's slowest tile. Were only the worst line to count, the
 * others would fill up to it, and leave the next turn nothing to gain. */
static double penalty(const Lines *lines, int line, int first, int end) {
    const int across = lines->across;
    double slowest = 0.0;
    for (int place = 0; place < across; place++) {
        const double seconds =
            (lines->work[end * across + place] - lines->work[first * across + place]) *
            lines->slowness[line * across + place];
        slowest = seconds > slowest ? seconds : slowest;
    }
    const double square = slowest * slowest;
    return square * square * square * square;
}

/* The best way for some lines to end at a ring. */
typedef struct {
    double penalty;
    int first; /* of the last of them */
} Ending;

static void find_cuts(const Lines *lines) {
    const int width = lines->rings / lines->lines + 1, ends = lines->rings + 1;
    Ending *best = ALLOCATE(Ending, (lines->lines + 1L) * ends);
    for (int i = 1; i < (lines->lines + 1) * ends; i++)
        best[i].penalty = INFINITY;
    for (int line = 0; line < lines->lines; line++) {
        const int widest = (int)fmax(WIDEST * width, lines->cuts[line + 1] - lines->cuts[line]);
        for (int first = 0; first < ends; first++) {
            const double before = best[line * ends + first].penalty;
            if (isinf(before) || abs(first - lines->cuts[line]) > FARTHEST * width)
                continue;
            for (int end = first + HALO_DEPTH; end < ends && end <= first + widest; end++) {
                const Ending ending = {before + penalty(lines, line, first, end), first};
                if (ending.penalty < best[(line + 1) * ends + end].penalty)
                    best[(line + 1) * ends + end] = ending;
            }
        }
    }
    for (int line = lines->lines; line > 0; line--)
        lines->cuts[line - 1] = best[line * ends + lines->cuts[line]].first;
    free(best);
}

static void take_turn(const Costs *costs, bool along_r, Tiling *tiling) {
    const Lines lines = lines_of(costs, along_r, tiling);
    find_cuts(&lines);
    tiling_set_cuts(tiling, along_r, lines.cuts);
    free(lines.cuts);
    free(lines.work);
    free(lines.slowness);
}

void levelling_move_cuts(const Params *params, const Costs *costs, Tiling *tiling) {
    for (int turn = 0; turn < TURNS; turn++) {
        if (params->tasks.tile_r == 0)
            take_turn(costs, true, tiling);
        if (params->tasks.tile_z == 0)
            take_turn(costs, false, tiling);
    }
}

double levelling_slowest_tile(const Costs *costs, const Tiling *tiling) {
    double slowest = 0.0;
    for (const Tile *tile = tiling->tiles; tile < tiling->tiles + tiling->count; tile++)
        slowest = fmax(slowest, costs_work_in(costs, tile) / speed_of(costs, tile));
    return slowest;
}
