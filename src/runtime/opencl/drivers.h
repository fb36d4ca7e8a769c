#pragma once

#include <stdio.h>

/* A line, if opencl_add_unlisted_driver() added one. */
void drivers_describe(FILE *out);
