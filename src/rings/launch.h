/* What a ring kernel is launched with. */
#pragma once

#include "rings/ring.h"

enum { MOST_BUFFERS = 20 };

/* A ring function's own arguments, whatever their type. */
typedef struct {
    __attribute__((aligned(8))) char bytes[224];
} PackedArgs;

typedef struct {
    PackedModel model;
    PackedArgs args;
    Tile tile;
    Extent extent;
    int scratch_fields;
} Launch;

/* For fields that each have a line before them, to hold their ghosts. */
static inline size_t scratch_doubles(int fields, ptrdiff_t pitch) {
    return LINE_DOUBLES + (size_t)(fields * pitch);
}
