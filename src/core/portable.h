/* For code that is compiled twice: as C, and as OpenCL C for the devices. */
#pragma once

#ifdef __OPENCL_VERSION__
#define GLOBAL __global /* marks a pointer into a tile's data, or into the grid's tables */
#else
#define GLOBAL
#endif
