# libfsi_analytic: the C++ and C interfaces in one shared library, and the Python package over it.

add_library(fsi_analytic SHARED c_interface.cpp
  $<TARGET_OBJECTS:fsi_support> $<TARGET_OBJECTS:fsi_solution> $<TARGET_OBJECTS:fsi_case>)
add_library(fsi_analytic::fsi_analytic ALIAS fsi_analytic)
fsi_analytic_see(fsi_analytic support solution)
target_include_directories(fsi_analytic PUBLIC
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(fsi_analytic PRIVATE fmt::fmt)
# Only for C++ sources, so that a project in C or Fortran needs no C++ compiler.
target_compile_features(fsi_analytic INTERFACE $<$<BOOL:$<CXX_COMPILER_ID>>:cxx_std_20>)
# Linkers that lack these options, such as Apple's, export more and check less.
include(CheckLinkerFlag)
check_linker_flag(CXX LINKER:--no-undefined FSI_ANALYTIC_GNU_LINKER)
if(FSI_ANALYTIC_GNU_LINKER)
  target_link_options(fsi_analytic PRIVATE
    LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map LINKER:--no-undefined)
endif()
set_target_properties(fsi_analytic PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION 0)

# The package carries its own copy of the library, so it works wherever it is put.
set(FSI_ANALYTIC_PYTHON_DIR lib/python3/dist-packages CACHE STRING
  "Where the Python package goes, under the prefix")
set(package ${PROJECT_BINARY_DIR}/lib/python3/dist-packages/fsi_analytic)
foreach(file __init__.py _native.py py.typed)
  configure_file(python/fsi_analytic/${file} ${package}/${file} COPYONLY)
endforeach()
add_custom_command(TARGET fsi_analytic POST_BUILD
  COMMAND ${CMAKE_COMMAND} -E copy $<TARGET_FILE:fsi_analytic> ${package}/libfsi_analytic.so)
install(DIRECTORY ${package} DESTINATION ${FSI_ANALYTIC_PYTHON_DIR} COMPONENT python
  PATTERN __pycache__ EXCLUDE)
