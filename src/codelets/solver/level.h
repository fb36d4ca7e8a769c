/* One level of the multigrid. A coarse ring is one or two fine rings along R, by one or two along
 * z; every level keeps all the cells around phi. */
#pragma once

#include "codelets/nearby.h"
#include "codelets/solver/patch.h"
#include "rings/solver/transfer.h"

typedef struct {
    int nr, nz;
    Joining r, z;       /* the finest level has none */
    int count, count_z; /* of its tiles: z runs fastest */
    Tile *tiles;
    Patch *patches;
    Nearby nearby;
} Level;

/* Whether a tile of the finer level has rings of one of this `level`: along R, and along z. */
static inline bool overlap_in_r(const Tile *fine, const Level *level, const Tile *coarse) {
    return fine->j0 < level->r.first[coarse->j0 + coarse->nr] &&
           fine->j0 + fine->nr > level->r.first[coarse->j0];
}

static inline bool overlap_in_z(const Tile *fine, const Level *level, const Tile *coarse) {
    return fine->l0 < level->z.first[coarse->l0 + coarse->nz] &&
           fine->l0 + fine->nz > level->z.first[coarse->l0];
}
