# Parts that the program loads on first use; see parallel/module.hpp.

function(fsi_analytic_module name)
  add_library(fsi_module_${name} MODULE ${PROJECT_SOURCE_DIR}/src/modules/${name}.cpp)
  target_link_libraries(fsi_module_${name} PRIVATE ${ARGN})
  set_target_properties(fsi_module_${name} PROPERTIES
    PREFIX "" OUTPUT_NAME ${name} LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib/fsi-analytic)
  install(TARGETS fsi_module_${name} LIBRARY DESTINATION lib/fsi-analytic)
endfunction()

# Debian's plain hdf5 may be the one for MPI, which would load that too.
pkg_search_module(hdf5 REQUIRED IMPORTED_TARGET hdf5-serial>=1.10.7 hdf5>=1.10.7)
pkg_check_modules(netcdf REQUIRED IMPORTED_TARGET netcdf>=4.7)
foreach(name hdf5 netcdf)
  fsi_analytic_module(${name} PkgConfig::${name} fmt::fmt ${CMAKE_DL_LIBS})
  fsi_analytic_see(fsi_module_${name} formats support)
endforeach()

# The program in which `couple` loads preCICE. It must not be linked to libstdc++.
add_executable(fsi-precice precice.cpp)
fsi_analytic_see(fsi-precice coupling)
target_compile_options(fsi-precice PRIVATE -fno-exceptions)
target_link_libraries(fsi-precice PRIVATE ${CMAKE_DL_LIBS})
if(FSI_ANALYTIC_GNU_LINKER)
  target_link_options(fsi-precice PRIVATE LINKER:--as-needed)
endif()
set_target_properties(fsi-precice PROPERTIES
  RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib/fsi-analytic)
install(TARGETS fsi-precice RUNTIME DESTINATION lib/fsi-analytic)

if(FSI_ANALYTIC_MPI)
  set(MPI_CXX_SKIP_MPICXX ON)
  find_package(MPI COMPONENTS CXX)
  if(MPI_CXX_FOUND)
    fsi_analytic_module(mpi MPI::MPI_CXX)
    fsi_analytic_see(fsi_module_mpi parallel)
  endif()
endif()
