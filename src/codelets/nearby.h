/* The tiles whose tasks a rank inserts: its own, and those that read their blocks. So the time that
 * it takes to submit a step does not grow with the other ranks. */
#pragma once

#include "rings/model.h"
#include "runtime/ranks.h"

/* Whether this rank inserts all of that one's tasks. A trace numbers the tasks of all ranks in one
 * order, so in a traced run every rank follows every other. */
static inline bool follows_rank(const Model *model, int rank) {
    return rank == ranks_me() || model->params.tasks.trace;
}

typedef struct {
    int count; /* of all the tiles */
    int *from; /* [count + 1] the first nearby tile from each index on, or else `count` */
} Nearby;

/* Those of the ranks that this one follows, and their neighbours. */
Nearby nearby_create(const Model *model, const Tile tiles[], int count);
void nearby_add(Nearby *nearby, int tile);
void nearby_destroy(Nearby *nearby);

/* Over an array with an element for each tile. Nothing collective may be done in the loop.
 * NOLINTBEGIN(bugprone-macro-parentheses): `name` is that of a new variable */
#define FOR_EACH_NEARBY(type, name, array, nearby)                                                 \
    for (type *name = (array) + (nearby).from[0]; name < (array) + (nearby).count;                 \
         name = (array) + (nearby).from[name - (array) + 1])
/* NOLINTEND(bugprone-macro-parentheses) */
