/* The pass goes outwards in R, a strip of a few rings in z at a time. Each ring's edges and faces
 * are made just before they are used, and stay in cache. */
#include "codelets/sweep.h"

#include "rings/faces.h"
#include "rings/launch.h"
#include "rings/reconstruct.h"
#include "runtime/task.h"

enum { STRIP_MIN = 4, STRIP_MAX = 16 };
static const double CACHE_SHARE = 0.7;

/* Where a march along R or z has got to: the last faces, and the edges behind the next ones. */
typedef struct {
    double *faces, *edges;
} Front;

typedef struct {
    Site site;
    Neighbourhood gas;
    Block rates;
    Tally *tallies;
    Front along_r[STRIP_MAX], along_z;
    double *previous_faces[DIRECTIONS];
    double *lower, *upper, *weight;
} Sweep;

static void swap(double **a, double **b) {
    double *was_a = *a;
    *a = *b;
    *b = was_a;
}

/* Moves a front on to the lower faces of ring (j, l). */
static void advance(Sweep *sweep, Direction direction, Front *front, int j, int l) {
    reconstruct_ring(&sweep->gas, direction, j, l, sweep->lower, sweep->upper, sweep->weight);
    swap(&front->faces, &sweep->previous_faces[direction]);
    faces_compute(sweep->site.model, direction, sweep->site.tile->j0 + j, front->edges,
                  sweep->lower, front->faces);
    swap(&front->edges, &sweep->upper);
}

static void start_front(Sweep *sweep, Direction direction, Front *front, int j, int l) {
    reconstruct_ring(&sweep->gas, direction, j - (direction == ALONG_R), l - (direction == ALONG_Z),
                     sweep->lower, front->edges, sweep->weight);
    advance(sweep, direction, front, j, l);
}

static void sweep_ring(Sweep *sweep, Front *along_r, int j, int l) {
    const Ring ring = ring_at(sweep->site, j, l, sweep->lower);
    advance(sweep, ALONG_R, along_r, j + 1, l);
    advance(sweep, ALONG_Z, &sweep->along_z, j, l + 1);
    double *around = sweep->previous_faces[ALONG_PHI];
    reconstruct_ring(&sweep->gas, ALONG_PHI, j, l, sweep->lower, sweep->upper, sweep->weight);
    faces_compute(ring.model, ALONG_PHI, ring.grid_j, sweep->upper, sweep->lower, around);

    const RingFaces faces = {
        {sweep->previous_faces[ALONG_R], around, sweep->previous_faces[ALONG_Z]},
        {along_r->faces, around + 1, sweep->along_z.faces}};
    sweep->tallies[ring_number(&ring)].rate =
        faces_to_rates(&ring, &faces, block_ring(sweep->gas.own, j, l), sweep->rates);
}

static void sweep_strip(Sweep *sweep, int first, int end) {
    for (int l = first; l < end; l++)
        start_front(sweep, ALONG_R, &sweep->along_r[l - first], 0, l);
    for (int j = 0; j < sweep->site.tile->nr; j++) {
        start_front(sweep, ALONG_Z, &sweep->along_z, j, first);
        for (int l = first; l < end; l++)
            sweep_ring(sweep, &sweep->along_r[l - first], j, l);
    }
}

static double *take_fields(double **space, int fields, ptrdiff_t pitch) {
    double *first = *space;
    *space += fields * pitch;
    return first;
}

static void lay_out_scratch(Sweep *sweep, int strip) {
    const ptrdiff_t pitch = sweep->site.model->pitch;
    const int faces = face_fields(sweep->site.model), edges = sweep->gas.own.fields;
    double *space =
        task_scratch(scratch_doubles((strip + 1 + DIRECTIONS) * (faces + edges), pitch)) +
        LINE_DOUBLES;
    for (int i = 0; i <= strip; i++) {
        Front *front = i < strip ? &sweep->along_r[i] : &sweep->along_z;
        front->faces = take_fields(&space, faces, pitch);
        front->edges = take_fields(&space, edges, pitch);
    }
    for (Direction d = 0; d < DIRECTIONS; d++)
        sweep->previous_faces[d] = take_fields(&space, faces, pitch);
    sweep->lower = take_fields(&space, edges, pitch);
    sweep->upper = take_fields(&space, edges, pitch);
    sweep->weight = take_fields(&space, 1, pitch);
}

void sweep_tile(Site site, const void *args, const void *blocks) {
    (void)args;
    const FluxBlocks *in = blocks;
    Sweep sweep = {.site = site,
                   .gas = neighbourhood_of(site, &in->gas),
                   .rates = rates_block(site, in->rates),
                   .tallies = in->tallies};

    /* Each ring of a strip keeps five rings of primitives, its edges and its faces in cache. */
    const double ring_bytes = (double)(sweep.gas.own.fields * site.model->pitch) * sizeof(double);
    const double cache_bytes = CACHE_SHARE * 1024 * site.model->params.tasks.cache_kib;
    const int strip = (int)clamped(cache_bytes / (7 * ring_bytes), STRIP_MIN, STRIP_MAX);
    const int nz = site.tile->nz, strips = (nz + strip - 1) / strip;
    lay_out_scratch(&sweep, strip);
    for (int s = 0; s < strips; s++)
        sweep_strip(&sweep, even_split(nz, strips, s), even_split(nz, strips, s + 1));
}
