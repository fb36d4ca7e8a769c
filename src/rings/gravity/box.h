/* A part of a field's Fourier coefficients. An array of it is [band][j][row][BAND_WIDTH], where a
 * row is a ring's l or a mode in z. */
#pragma once

#include "grid/tile.h"
#include "rings/gravity/band.h"

typedef struct {
    int first, end; /* first <= i < end */
} Range;

typedef struct {
    Range band, j, row;
} Box;

static inline int range_count(Range range) { return range.end - range.first; }

static inline Range range_of_one(int i) {
    const Range range = {i, i + 1};
    return range;
}

/* It has no positive count if they do not meet. */
static inline Range range_overlap(Range a, Range b) {
    const Range range = {a.first > b.first ? a.first : b.first, a.end < b.end ? a.end : b.end};
    return range;
}

static inline Range range_hull(Range a, Range b) {
    const Range range = {a.first < b.first ? a.first : b.first, a.end > b.end ? a.end : b.end};
    return range;
}

static inline Box box_overlap(Box a, Box b) {
    const Box box = {range_overlap(a.band, b.band), range_overlap(a.j, b.j),
                     range_overlap(a.row, b.row)};
    return box;
}

static inline Box box_hull(Box a, Box b) {
    const Box box = {range_hull(a.band, b.band), range_hull(a.j, b.j), range_hull(a.row, b.row)};
    return box;
}

static inline bool box_is_empty(Box box) {
    return range_count(box.j) <= 0 || range_count(box.band) <= 0 || range_count(box.row) <= 0;
}

/* Where an entry of an array of the box begins, in doubles. */
static inline long box_offset(Box box, int band, int j, int row) {
    const long column = (long)(band - box.band.first) * range_count(box.j) + (j - box.j.first);
    return (column * range_count(box.row) + (row - box.row.first)) * BAND_WIDTH;
}

static inline long box_doubles(Box box) {
    return box_offset(box, box.band.end, box.j.first, box.row.first);
}

/* All the bands of a tile's rings, and of `margin` more on each side. */
static inline Box box_of_tile(const Tile *tile, int bands, int margin) {
    const Box box = {{0, bands},
                     {tile->j0 - margin, tile->j0 + tile->nr + margin},
                     {tile->l0 - margin, tile->l0 + tile->nz + margin}};
    return box;
}
