/* Bringing Fourier coefficients from the tasks that wrote them to those that read them, divided
 * another way. Within a rank nothing is copied. Between ranks there is one parcel for each pair,
 * however many tasks each has. */
#pragma once

#include "codelets/gravity/supply.h"
#include "rings/model.h"

/* One task's part of the work: what it writes, or what it reads. */
typedef struct {
    Box box;
    int rank;
    int group;  /* a reader takes only from writers of its own group, which must not overlap */
    Data *data; /* a writer's array of the box */
} Share;

typedef struct {
    int count;
    Share *of;
} Shares;

/* To a list that starts as {0}. Free its `of`. */
void shares_add(Shares *shares, Share share);

/* Gives each share a block that holds its box. */
void shares_allocate(Shares *shares, const char *name);

typedef struct Transpose Transpose;

/* Collective. The readers of one rank must be of one group. A rank is sent what lies in the box
 * around them all, and must read some of each parcel. */
Transpose *transpose_create(const Model *model, Shares writers, Shares readers);
void transpose_destroy(Transpose *transpose);

/* After the writers' tasks and before the readers': packs and sends the parcels. */
void submit_transpose(const Transpose *transpose);

/* NULL for a reader that reads nothing, or whose task this rank need not insert. */
const Supply *transpose_supply(const Transpose *transpose, int reader);
