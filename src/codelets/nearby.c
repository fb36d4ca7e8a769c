#include "codelets/nearby.h"

#include <stdlib.h>

#include "core/memory.h"

Nearby nearby_create(const Model *model, const Tile tiles[], int count) {
    Nearby nearby = {count, ALLOCATE(int, count + 1)};
    for (int t = 0; t <= count; t++)
        nearby.from[t] = count;
    for (int t = 0; t < count; t++) {
        if (!follows_rank(model, tiles[t].rank))
            continue;
        nearby_add(&nearby, t);
        for (Side side = 0; side < SIDES; side++)
            if (tiles[t].neighbour[side] != NO_NEIGHBOUR)
                nearby_add(&nearby, tiles[t].neighbour[side]);
    }
    return nearby;
}

void nearby_add(Nearby *nearby, int tile) {
    for (int t = tile; t >= 0 && nearby->from[t] > tile; t--)
        nearby->from[t] = tile;
}

void nearby_destroy(Nearby *nearby) { free(nearby->from); }
