/* The flux task: one pass over a tile, outwards in R, a strip of a few rings in z at a time. Each
 * ring's edges and faces are made just before they are used, and stay in cache. */
#include <string.h>

#include "codelets/faces.h"
#include "codelets/hydro.h"
#include "codelets/reconstruct.h"

enum { STRIP_MIN = 4, STRIP_MAX = 16, STRIP_BYTES = 700 << 10 };

/* Where a march along R or z has got to: the last faces, and the edges behind the next ones. */
typedef struct {
    double *faces, *edges;
} Front;

typedef struct {
    Site site;
    const Neighbourhood *gas; /* NULL if a separate task has made the edges */
    Block primitive, edges, rates;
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

static void find_edges(const Sweep *sweep, Direction direction, int j, int l, double *upper) {
    if (sweep->gas) {
        reconstruct_ring(sweep->gas, direction, j, l, sweep->lower, upper, sweep->weight);
        return;
    }
    const double *stored = stored_edges(sweep->edges, direction, j, l);
    const size_t doubles = (size_t)(sweep->primitive.fields * sweep->edges.pitch);
    const size_t bytes = (doubles - LINE_DOUBLES) * sizeof(double);
    memcpy(sweep->lower, stored, bytes);
    memcpy(upper, stored + doubles, bytes);
}

/* The update needs the mass fluxes themselves, for the work done by gravity. */
static void keep_mass_flux(const Sweep *sweep, Direction direction, int j, int l,
                           const double *faces) {
    const size_t count = (size_t)sweep->site.model->grid.nphi + (direction == ALONG_PHI);
    memcpy(block_ring(sweep->rates, j, l) + direction * sweep->rates.pitch, faces,
           count * sizeof(double));
}

static void apply_boundary(const Sweep *sweep, Side side, int j, int l, double *faces) {
    const Tile *tile = sweep->site.tile;
    if (tile_holds(tile, j, l) &&
        model_on_boundary(sweep->site.model, side, tile->j0 + j, tile->l0 + l))
        faces_at_boundary(sweep->site.model, side, tile->j0 + j, tile->l0 + l, faces,
                          &sweep->tallies[ring_index(tile, j, l)]);
}

/* Moves a front on to the lower faces of ring (j, l). */
static void advance(Sweep *sweep, Direction direction, Front *front, int j, int l) {
    const Axis *r = &sweep->site.model->grid.r;
    const double radius = (direction == ALONG_R ? r->face : r->centre)[sweep->site.tile->j0 + j];
    find_edges(sweep, direction, j, l, sweep->upper);
    swap(&front->faces, &sweep->previous_faces[direction]);
    /* No gas crosses the axis, so the gas beyond it must not push either. */
    const double *behind = radius == 0.0 ? sweep->lower : front->edges;
    faces_compute(sweep->site.model, direction, radius, behind, sweep->lower, front->faces);
    swap(&front->edges, &sweep->upper);

    if (direction == ALONG_R) {
        apply_boundary(sweep, SIDE_OUTER, j - 1, l, front->faces);
    } else {
        apply_boundary(sweep, SIDE_LOWER, j, l, front->faces);
        apply_boundary(sweep, SIDE_UPPER, j, l - 1, front->faces);
    }
    keep_mass_flux(sweep, direction, j, l, front->faces);
}

static void start_front(Sweep *sweep, Direction direction, Front *front, int j, int l) {
    find_edges(sweep, direction, j - (direction == ALONG_R), l - (direction == ALONG_Z),
               front->edges);
    advance(sweep, direction, front, j, l);
}

static const double *faces_around_ring(const Sweep *sweep, int j, int l) {
    const Model *model = sweep->site.model;
    double *faces = sweep->previous_faces[ALONG_PHI];
    find_edges(sweep, ALONG_PHI, j, l, sweep->upper);
    for (int f = 0; f < model->primitive_fields; f++)
        wrap_ghosts(sweep->upper + f * model->pitch, model->grid.nphi);
    faces_compute(model, ALONG_PHI, model->grid.r.centre[sweep->site.tile->j0 + j],
                  sweep->upper - 1, sweep->lower, faces);
    for (int f = 0; f < face_fields(model); f++)
        wrap_ghosts(faces + f * model->pitch, model->grid.nphi);
    keep_mass_flux(sweep, ALONG_PHI, j, l, faces);
    return faces;
}

static void sweep_strip(Sweep *sweep, int first, int end) {
    const Model *model = sweep->site.model;
    const Tile *tile = sweep->site.tile;
    for (int l = first; l < end; l++)
        start_front(sweep, ALONG_R, &sweep->along_r[l - first], 0, l);
    for (int j = 0; j < tile->nr; j++) {
        start_front(sweep, ALONG_Z, &sweep->along_z, j, first);
        for (int l = first; l < end; l++) {
            Front *along_r = &sweep->along_r[l - first];
            advance(sweep, ALONG_R, along_r, j + 1, l);
            advance(sweep, ALONG_Z, &sweep->along_z, j, l + 1);
            const double *around = faces_around_ring(sweep, j, l);

            const double *const lower[] = {sweep->previous_faces[ALONG_R], around,
                                           sweep->previous_faces[ALONG_Z]};
            const double *const upper[] = {along_r->faces, around + 1, sweep->along_z.faces};
            double *rates = block_ring(sweep->rates, j, l);
            faces_to_rates(model, tile->j0 + j, tile->l0 + l, lower, upper, rates);
            if (model_radiates(model))
                faces_add_radiation(model, tile->j0 + j, tile->l0 + l, lower, upper,
                                    block_ring(sweep->primitive, j, l), rates, sweep->lower,
                                    &sweep->tallies[ring_index(tile, j, l)]);
        }
    }
}

static void lay_out_scratch(Sweep *sweep, int strip) {
    const ptrdiff_t pitch = sweep->site.model->pitch;
    const int faces = face_fields(sweep->site.model), edges = sweep->primitive.fields;
    const int fields = (strip + 1 + DIRECTIONS) * (faces + edges);
    double *space = task_scratch(scratch_doubles(fields, pitch));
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

static void sweep_tile(Sweep *sweep, void *const outputs[]) {
    const Tile *tile = sweep->site.tile;
    sweep->rates = rates_block(sweep->site, outputs[0]);
    sweep->tallies = outputs[1];
    for (size_t i = 0; i < tile_rings(tile); i++)
        sweep->tallies[i].rate = (Ledger){0};

    /* Each ring of a strip keeps five rings of primitives, its edges and its faces in cache. */
    const double ring_bytes =
        (double)(sweep->primitive.fields * sweep->rates.pitch) * sizeof(double);
    const int strip = (int)clamped(STRIP_BYTES / (7 * ring_bytes), STRIP_MIN, STRIP_MAX);
    const int strips = (tile->nz + strip - 1) / strip;
    lay_out_scratch(sweep, strip);
    for (int s = 0; s < strips; s++)
        sweep_strip(sweep, even_split(tile->nz, strips, s), even_split(tile->nz, strips, s + 1));
}

static void flux_cpu(void *const buffers[], const void *args) {
    const Site site = *(const Site *)args;
    sweep_tile(&(Sweep){.site = site,
                        .primitive = primitive_block(site, buffers[0]),
                        .edges = edges_block(site, buffers[1])},
               buffers + 2);
}

static void fused_cpu(void *const buffers[], const void *args) {
    const Site site = *(const Site *)args;
    const Neighbourhood gas = neighbourhood_of(site, buffers);
    sweep_tile(&(Sweep){.site = site, .gas = &gas, .primitive = gas.own},
               buffers + NEIGHBOURHOOD_BUFFERS);
}

static Codelet flux = {.name = "flux", .cpu = flux_cpu, .priority = PRIORITY_NORMAL};
static Codelet fused = {.name = "reconstruct_flux", .cpu = fused_cpu, .priority = PRIORITY_LOW};

void insert_flux(const TileData *tile) {
    const Site site = site_of(tile);
    TASK_INSERT(&flux, &site, READS(tile->primitive), READS(tile->edges), WRITES(tile->rates),
                UPDATES(tile->tallies));
}

void insert_reconstruct_and_flux(const TileData *tile) {
    const Site site = site_of(tile);
    TASK_INSERT(&fused, &site, READS_NEIGHBOURHOOD(tile), WRITES(tile->rates),
                UPDATES(tile->tallies));
}
