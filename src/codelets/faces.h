/* The fluxes through one ring of faces: each conserved variable's, and then the pressure. */
#pragma once

#include "codelets/tile_data.h"

enum { FACE_PRESSURE = MOST_CONSERVED, GAS_FACE_FIELDS };

/* With radiation, also the means of the two sides' E_R and velocity. */
enum {
    FACE_RADIATION = GAS_FACE_FIELDS,
    FACE_VELOCITY,
    MOST_FACE_FIELDS = FACE_VELOCITY + DIRECTIONS
};

static inline int face_fields(const Model *model) {
    return model_radiates(model) ? MOST_FACE_FIELDS : GAS_FACE_FIELDS;
}

/* From the edge values on the two sides of faces at radius r. */
void faces_compute(const Model *model, Direction direction, double r, const double *behind,
                   const double *ahead, double *faces);

/* Imposes the condition on faces at the edge of the grid, and books what leaves through them.
 * (j, l) is the ring inside, counted over the whole grid. */
void faces_at_boundary(const Model *model, Side side, int j, int l, double *faces, Tally *tally);

/* The rates of change of ring (j, l), from its lower and upper faces in each direction. */
void faces_to_rates(const Model *model, int j, int l, const double *const lower[DIRECTIONS],
                    const double *const upper[DIRECTIONS], double *rates);

/* Adds radiation's force and work to those rates, and books what they do not conserve.
 * `scratch` has two fields. */
void faces_add_radiation(const Model *model, int j, int l, const double *const lower[DIRECTIONS],
                         const double *const upper[DIRECTIONS], const double *primitive,
                         double *rates, double *scratch, Tally *tally);
