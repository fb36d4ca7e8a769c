#include "codelets/kinds.h"

#include <string.h>

#include "core/text/text.h"

static const char *const with_kernels =
    "halo, reconstruct, flux, reconstruct_flux, update, budget, close, survey, fold, "
    "gravity_fft, gravity_solve, gravity_inverse_fft, gravity_impose, gravity_extrapolate, "
    "gravity_guess, gravity_residual, gravity_operator, gravity_descend, gravity_potential, "
    "radiation_slopes, radiation_coefficients, radiation_relax, radiation_assemble, "
    "radiation_operator, radiation_descend, radiation_settle, multigrid_factor, multigrid_smooth, "
    "multigrid_residual, multigrid_coarsen, multigrid_restrict, multigrid_prolong, "
    "multigrid_prepare_bottom, multigrid_bottom, burning_shocks, burning, burning_ash, "
    "sighting, diagnostics, heat";

/* Saved configs may still name the task that copied the density for the cores. */
static const char *const also_taken = "all, density";

bool kind_has_kernel(const char *kind) { return text_lists(with_kernels, kind); }

bool kinds_check(const Params *params, Error *error) {
    if (strcmp(params->tasks.on_device, "auto") == 0 ||
        strcmp(params->tasks.on_device, "shared") == 0)
        return true;
    if (params->tasks.devices != DEVICES_OPENCL)
        return error_set(error, "tasks.on_device = %s needs tasks.devices = opencl",
                         params->tasks.on_device);
    char list[PARAMS_TEXT_MAX], *rest = NULL;
    memcpy(list, params->tasks.on_device, sizeof list);
    for (char *name = strtok_r(list, ", ", &rest); name; name = strtok_r(NULL, ", ", &rest))
        if (!text_lists(also_taken, name) && !kind_has_kernel(name))
            return error_set(
                error, "tasks.on_device: '%s' has no kernel; choose auto, shared, all, or from %s",
                name, with_kernels);
    return true;
}
