# Every library that lobeflow links, as the one target lobeflow_dependencies.
find_package(PkgConfig REQUIRED)
set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI REQUIRED COMPONENTS C)
include(cmake/SameMPI.cmake)

# FindHDF5's test of the compiler wrapper fails in a folder with a space, so pkg-config goes first.
# Debian has an HDF5 for each MPI.
if(NOT HDF5_ROOT AND NOT DEFINED ENV{HDF5_ROOT})
    foreach(mpi IN ITEMS openmpi mpich)
        pkg_check_modules(HDF5_${mpi} QUIET hdf5-${mpi})
        other_mpi_of(other ${HDF5_${mpi}_LINK_LIBRARIES})
        if(HDF5_${mpi}_FOUND AND NOT other AND NOT hdf5_module)
            set(hdf5_module HDF5_${mpi})
        endif()
    endforeach()
endif()
if(hdf5_module)
    set(HDF5_INCLUDE_DIRS ${${hdf5_module}_INCLUDE_DIRS})
    set(HDF5_C_LIBRARIES ${${hdf5_module}_LINK_LIBRARIES})
    set(HDF5_IS_PARALLEL ON)
else()
    set(HDF5_PREFER_PARALLEL ON)
    find_package(HDF5 REQUIRED COMPONENTS C)
endif()
if(NOT HDF5_IS_PARALLEL)
    message(FATAL_ERROR "The HDF5 in ${HDF5_INCLUDE_DIRS} was built without MPI. "
                        "Install a parallel HDF5, or point HDF5_ROOT at one.")
endif()
list(GET HDF5_C_LIBRARIES 0 hdf5_library)
message(STATUS "HDF5: ${hdf5_library}")
require_same_mpi(HDF5 "point HDF5_ROOT at one for this MPI" ${HDF5_C_LIBRARIES})

find_package(LAPACK REQUIRED)
pkg_search_module(STARPU REQUIRED IMPORTED_TARGET starpumpi-1.4 starpumpi-1.3)
require_same_mpi(StarPU "put one for this MPI on PKG_CONFIG_PATH" ${STARPU_LINK_LIBRARIES})
pkg_check_modules(HWLOC REQUIRED IMPORTED_TARGET hwloc>=2)
pkg_check_modules(FFTW REQUIRED IMPORTED_TARGET fftw3)
pkg_check_modules(INIH REQUIRED IMPORTED_TARGET inih)
find_package(ZLIB REQUIRED)

add_library(lobeflow_dependencies INTERFACE)
target_include_directories(lobeflow_dependencies SYSTEM INTERFACE ${HDF5_INCLUDE_DIRS})
target_link_libraries(lobeflow_dependencies INTERFACE
    PkgConfig::STARPU PkgConfig::HWLOC PkgConfig::FFTW PkgConfig::INIH ZLIB::ZLIB
    ${HDF5_C_LIBRARIES} MPI::MPI_C LAPACK::LAPACK ${CMAKE_DL_LIBS} m)
