/* Finding the OpenCL devices, and choosing this rank's. */
#include "runtime/opencl/error.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "core/environment.h"
#include "runtime/machine/nearest_devices.h"
#include "runtime/opencl/opencl.h"
#include "runtime/ranks.h"

enum { MOST_PLATFORMS = 4, NAME_LENGTH = 256 }; /* StarPU looks at no more platforms */

static const cl_device_type ACCELERATORS = CL_DEVICE_TYPE_GPU | CL_DEVICE_TYPE_ACCELERATOR;

/* In StarPU's order, since it is told which to use by their numbers. */
static int list_devices(cl_device_type types, cl_device_id devices[STARPU_MAXOPENCLDEVS]) {
    cl_platform_id platforms[MOST_PLATFORMS];
    cl_uint platform_count = 0;
    if (clGetPlatformIDs(MOST_PLATFORMS, platforms, &platform_count) != CL_SUCCESS)
        return 0; /* no driver is installed */
    cl_uint count = 0;
    for (cl_uint p = 0; p < platform_count && p < MOST_PLATFORMS; p++) {
        const cl_uint room = STARPU_MAXOPENCLDEVS - count;
        cl_uint found = 0;
        if (room > 0 &&
            clGetDeviceIDs(platforms[p], types, room, devices + count, &found) == CL_SUCCESS)
            count += found < room ? found : room;
    }
    return (int)count;
}

static bool has_doubles(cl_device_id device) {
    cl_device_fp_config config = 0;
    return clGetDeviceInfo(device, CL_DEVICE_DOUBLE_FP_CONFIG, sizeof config, &config, NULL) ==
               CL_SUCCESS &&
           config != 0;
}

static int list_usable(cl_device_type types, int usable[STARPU_MAXOPENCLDEVS]) {
    cl_device_id devices[STARPU_MAXOPENCLDEVS];
    const int count = list_devices(types, devices);
    int usable_count = 0;
    for (int i = 0; i < count; i++)
        if (has_doubles(devices[i]))
            usable[usable_count++] = i;
    return usable_count;
}

/* With a processor posing as a device the node is another machine to StarPU, which would calibrate
 * it afresh at every change if it had the same name. */
static void show_processors(bool shown) {
    char host[NAME_LENGTH] = "", name[2 * NAME_LENGTH];
    environment_set("STARPU_OPENCL_ON_CPUS", shown ? "1" : "0", true);
    if (unsetenv("STARPU_OPENCL_ONLY_ON_CPUS") != 0 || gethostname(host, sizeof host - 1) != 0)
        fail("cannot set StarPU's environment");
    snprintf(name, sizeof name, "%s-as-device", host);
    if (shown)
        environment_set("STARPU_HOSTNAME", name, false);
}

/* Those that tasks.devices allows. A processor is the last resort of a run that insists. */
static int list_allowed(DeviceChoice choice, int usable[STARPU_MAXOPENCLDEVS],
                        bool *on_processors) {
    const int count = choice == DEVICES_NONE ? 0 : list_usable(ACCELERATORS, usable);
    *on_processors = count == 0 && choice == DEVICES_OPENCL;
    return *on_processors ? list_usable(ACCELERATORS | CL_DEVICE_TYPE_CPU, usable) : count;
}

int opencl_count_devices(const Params *params) {
    int usable[STARPU_MAXOPENCLDEVS], mine[STARPU_MAXOPENCLDEVS];
    bool on_processors;
    const int count = list_allowed(params->tasks.devices, usable, &on_processors);
    return count > 0 ? nearest_devices(topology_get(), count, mine) : 0;
}

int opencl_choose_devices(const Params *params, struct starpu_conf *conf) {
    const DeviceChoice choice = params->tasks.devices;
    int usable[STARPU_MAXOPENCLDEVS];
    bool on_processors;
    const int count = list_allowed(choice, usable, &on_processors);
    show_processors(on_processors);

    double lacking = count == 0 && choice == DEVICES_OPENCL;
    ranks_max(&lacking, 1);
    if (lacking > 0)
        fail_together(STATUS_BAD_INPUT,
                      "tasks.devices = opencl, but %s no OpenCL device with double precision: "
                      "install its driver, or pocl-opencl-icd for the processor to act as one",
                      ranks_count() > 1 ? "a node has" : "this machine has");

    int mine[STARPU_MAXOPENCLDEVS];
    conf->nopencl = count > 0 ? nearest_devices(topology_get(), count, mine) : 0;
    conf->use_explicit_workers_opencl_gpuid = conf->nopencl > 0;
    for (int i = 0; i < conf->nopencl; i++)
        conf->workers_opencl_gpuid[i] = (unsigned)usable[mine[i]];
    return conf->nopencl;
}

void opencl_describe(FILE *out) {
    cl_device_id devices[STARPU_MAXOPENCLDEVS];
    const int count = list_devices(ACCELERATORS | CL_DEVICE_TYPE_CPU, devices);
    if (count == 0)
        fputs("OpenCL:      no device\n", out);
    for (int i = 0; i < count; i++) {
        char name[NAME_LENGTH] = "";
        cl_device_type type = 0;
        check_opencl(clGetDeviceInfo(devices[i], CL_DEVICE_NAME, sizeof name - 1, name, NULL),
                     "a device's name");
        check_opencl(clGetDeviceInfo(devices[i], CL_DEVICE_TYPE, sizeof type, &type, NULL),
                     "a device's type");
        fprintf(out, "OpenCL:      %s%s\n", name,
                !has_doubles(devices[i]) ? " (not used: no double precision)"
                : type & ACCELERATORS    ? ""
                                         : " (a processor: used only with tasks.devices = opencl)");
    }

    int usable[STARPU_MAXOPENCLDEVS], mine[STARPU_MAXOPENCLDEVS];
    const int usable_count = list_usable(ACCELERATORS, usable);
    const int own = usable_count > 0 ? nearest_devices(topology_get(), usable_count, mine) : 0;
    for (int i = 0; i < own; i++)
        fprintf(out, "device:      this rank drives accelerator %d\n", usable[mine[i]]);
}
