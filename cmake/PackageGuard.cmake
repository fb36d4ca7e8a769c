# cpack runs this first.
if(CPACK_LOBEFLOW_NATIVE AND CPACK_GENERATOR STREQUAL DEB)
    message(FATAL_ERROR "This build uses the instruction set of this machine, and could crash on "
                        "another. Configure with -DLOBEFLOW_NATIVE=OFF to make a package.")
endif()
