/* The layout of a snapshot: the Grid Data Format, and the faces of the cells. */
#pragma once

#include "io/hdf5/h5.h"
#include "tasks/fields.h"

#define GDF_GRID "/data/grid_0000000000"
#define GDF_PARAMETERS "/simulation_parameters"
#define GDF_MARK "/gridded_data_format" /* by which readers know the format */
#define GDF_R_FACES "/grid/r_faces"
#define GDF_Z_FACES "/grid/z_faces"

/* The format's own codes. */
enum { GDF_CARTESIAN, GDF_POLAR, GDF_CYLINDRICAL, GDF_SPHERICAL };
enum { GDF_C_ORDER = 0 };

Path gdf_dataset(const char *name);

/* Every field is one dataset of shape (nr, nz, nphi), and a tile is a slab of it. */
Shape gdf_shape(const Params *params);
Slab gdf_slab(const Simulation *sim, int tile);

void gdf_describe_field(const H5File *file, const char *name, const char *units);

/* All of a snapshot but the values of its fields, and what only yt needs. */
void gdf_lay_out(const H5File *file, const Simulation *sim);
