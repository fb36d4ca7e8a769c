/* OpenCL's loader knows only the drivers that a file in its folder names. A container is often
 * given NVIDIA's library without that file, and its card would then stand idle. */
#include "runtime/opencl/error.h"

#include <dlfcn.h>
#include <glob.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "core/environment.h"
#include "runtime/opencl/drivers.h"
#include "runtime/opencl/opencl.h"

static const char NVIDIAS[] = "libnvidia-opencl.so.1";
static bool is_added;

static const char *vendors_folder(void) {
    const char *given = getenv("OPENCL_VENDOR_PATH");
    return given && *given ? given : "/etc/OpenCL/vendors";
}

static bool names_nvidias(const char *path) {
    char line[PATH_MAX] = "";
    FILE *file = fopen(path, "r");
    const bool names = file && fgets(line, sizeof line, file) && strstr(line, "libnvidia-opencl");
    if (file && fclose(file) != 0)
        fail("cannot close %s", path);
    return names;
}

static bool is_listed(void) {
    char pattern[PATH_MAX];
    snprintf(pattern, sizeof pattern, "%s/*.icd", vendors_folder());
    glob_t files = {0};
    bool listed = false;
    if (glob(pattern, 0, NULL, &files) == 0)
        for (size_t i = 0; i < files.gl_pathc; i++)
            listed = listed || names_nvidias(files.gl_pathv[i]);
    globfree(&files);
    return listed;
}

/* As the loader would ask it. A driver cannot safely be unloaded again. */
static bool finds_hardware(void) {
    void *library = dlopen(NVIDIAS, RTLD_LAZY | RTLD_LOCAL);
    void *address = library ? dlsym(library, "clGetExtensionFunctionAddress") : NULL;
    void *(*find)(const char *) = NULL;
    memcpy(&find, &address, sizeof find);
    address = find ? find("clIcdGetPlatformIDsKHR") : NULL;
    cl_int (*list_platforms)(cl_uint, cl_platform_id *, cl_uint *) = NULL;
    memcpy(&list_platforms, &address, sizeof list_platforms);
    cl_uint count = 0;
    return list_platforms && list_platforms(0, NULL, &count) == CL_SUCCESS && count > 0;
}

/* The first variable is ocl-icd's. The second is that of Khronos's loader, and ocl-icd ignores it.
 */
void opencl_add_unlisted_driver(void) {
    if (getenv("OCL_ICD_VENDORS") || is_listed() || !finds_hardware())
        return;
    environment_set("OCL_ICD_VENDORS", NVIDIAS, true);
    environment_set("OCL_ICD_FILENAMES", NVIDIAS, false);
    is_added = true;
}

void drivers_describe(FILE *out) {
    if (is_added)
        fprintf(out, "loaded:      %s, which %s does not list\n", NVIDIAS, vendors_folder());
}
