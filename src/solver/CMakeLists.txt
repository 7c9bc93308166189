# The reference solver. Nothing else in src/ depends on it, and it is left out if MUMPS is missing.

find_path(MUMPS_INCLUDE_DIR dmumps_c.h PATH_SUFFIXES MUMPS mumps)
find_library(MUMPS_LIBRARY dmumps_seq)
if(NOT MUMPS_INCLUDE_DIR OR NOT MUMPS_LIBRARY)
  message(STATUS "Sequential MUMPS (libmumps-seq-dev) was not found: building without `solve`")
  return()
endif()

fsi_analytic_module(mumps ${MUMPS_LIBRARY} ${CMAKE_DL_LIBS})
target_include_directories(fsi_module_mumps SYSTEM PRIVATE ${MUMPS_INCLUDE_DIR})
fsi_analytic_see(fsi_module_mumps solver)

fsi_analytic_layer(solver PUBLIC fsi_case fsi_domain fsi_output Eigen3::Eigen)
add_dependencies(fsi_solver fsi_module_mumps)
