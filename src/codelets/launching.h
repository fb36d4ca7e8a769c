/* A pass of a ring function over a tile, and its launch on a device. */
#pragma once

#include "rings/launch.h"
#include "runtime/opencl/opencl.h"

/* Each is a file of rings/programs. */
typedef enum {
    OF_GAS,
    OF_FACES,
    OF_FIELDS,
    OF_SMOOTHER,
    OF_PLAIN,
    OF_BURNING,
    OF_DIAGNOSTICS,
    PROGRAM_KINDS
} ProgramKind;

/* What a device's work groups, or for the faces its items, each take. */
typedef enum { EACH_RING, EACH_FACE, EACH_BATCH_OF_COLOUR, EACH_BATCH, WHOLE_TILE } Grouping;

/* One visit to every ring of the task's extent. */
typedef struct {
    RingFunction *function; /* NULL if only devices make this pass */
    const char *kernel;
    ProgramKind program;
    Grouping grouping;
    int scratch_fields;
    bool holds_state;  /* its scratch has room for the conserved variables before those */
    int before, after; /* more rings at the near and far ends, along both R and z */
} Pass;

#define PASS(ring_function, ...)                                                                   \
    { .function = (ring_function), .kernel = #ring_function "_kernel", __VA_ARGS__ }
#define DEVICE_PASS(ring_function, ...)                                                            \
    { .kernel = #ring_function "_kernel", __VA_ARGS__ }

static inline int pass_scratch_fields(const Pass *pass, const Model *model) {
    return pass->scratch_fields + (pass->holds_state ? model->layout.conserved : 0);
}

/* With this run's constants. */
Program program_for(ProgramKind kind, const Model *model);

void launch_pass(const Pass *pass, Site site, Extent extent, const PackedArgs *args,
                 const DeviceMemory blocks[MOST_BUFFERS]);
