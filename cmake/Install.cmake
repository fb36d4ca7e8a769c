# What `cmake --install` puts under the prefix. Nothing records the prefix, so it can be moved.
include(GNUInstallDirs)
set(data_dir "${CMAKE_INSTALL_DATADIR}/lobeflow")
set(commands lobeflow-export lobeflow-report lobeflow-study lobeflow-trace)

# Libraries from modules or Spack are then found without loading anything.
if(NOT DEFINED CMAKE_INSTALL_RPATH_USE_LINK_PATH)
    set_target_properties(lobeflow PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
endif()
install(TARGETS lobeflow)

install(DIRECTORY configs DESTINATION "${data_dir}")
install(PROGRAMS scripts/lobeflow.sbatch DESTINATION "${data_dir}")
install(DIRECTORY docs DESTINATION "${CMAKE_INSTALL_DOCDIR}")
install(FILES README.md DESTINATION "${CMAKE_INSTALL_DOCDIR}" OPTIONAL)

# The commands find the Python package beside them, as in the checkout, and bin/ has links to them.
# They choose their python3 when they run, so the package is in no one Python's site-packages.
install(DIRECTORY scripts/lobeflow DESTINATION "${data_dir}/python" PATTERN __pycache__ EXCLUDE
    PATTERN benchmark EXCLUDE PATTERN checkout.py EXCLUDE PATTERN experiments EXCLUDE
    PATTERN kernels EXCLUDE)
install(PROGRAMS scripts/find-python DESTINATION "${data_dir}/python")
file(RELATIVE_PATH from_bin
    "${CMAKE_INSTALL_FULL_BINDIR}" "${CMAKE_INSTALL_FULL_DATADIR}/lobeflow/python")
file(MAKE_DIRECTORY "${PROJECT_BINARY_DIR}/links")
foreach(command IN LISTS commands)
    install(PROGRAMS scripts/${command} DESTINATION "${data_dir}/python")
    file(CREATE_LINK "${from_bin}/${command}" "${PROJECT_BINARY_DIR}/links/${command}" SYMBOLIC)
    install(FILES "${PROJECT_BINARY_DIR}/links/${command}" TYPE BIN)
endforeach()
