# Each layer links only what it may use. docs/architecture.md explains the order.

find_package(Boost 1.74 REQUIRED)
find_package(fmt 9 REQUIRED)
find_package(nlohmann_json 3.11 REQUIRED)

fsi_analytic_layer(support PUBLIC fmt::fmt PRIVATE Boost::headers)
fsi_analytic_layer(solution PUBLIC fsi_support PRIVATE Boost::headers)
fsi_analytic_layer(case PUBLIC fsi_solution nlohmann_json::nlohmann_json)

# No fused multiply-add unless written out, since some sums rely on each rounding.
target_compile_options(fsi_solution PRIVATE -ffp-contract=off -Wno-psabi)
# But these run at every quadrature point, in `error` and in solvers, and have no such sums.
set_source_files_properties(solution/profile.cpp solution/peristaltic/peristaltic_instant.cpp
  solution/peristaltic/patch_look_up.cpp
  solution/manufactured/fluid_instant.cpp solution/manufactured/wall_instant.cpp PROPERTIES
  COMPILE_OPTIONS -ffp-contract=fast SKIP_UNITY_BUILD_INCLUSION ON SKIP_PRECOMPILE_HEADERS ON)
# Many derivatives are zero, and these let the compiler drop their terms. The file tests for no NaN.
set_source_files_properties(solution/manufactured/wall_fields.cpp PROPERTIES
  COMPILE_OPTIONS "-ffp-contract=fast;-ffinite-math-only;-fno-signed-zeros"
  SKIP_UNITY_BUILD_INCLUSION ON SKIP_PRECOMPILE_HEADERS ON)

add_subdirectory(bindings)

if(NOT FSI_ANALYTIC_PROGRAM)
  return()
endif()

# Eigen 5 refuses a request for 3.4, and Eigen 3.4.0 refuses a range that reaches to 5.
find_package(Eigen3 REQUIRED NO_MODULE)
if(Eigen3_VERSION VERSION_LESS 3.4)
  message(FATAL_ERROR "Eigen 3.4 or later is needed, but ${Eigen3_DIR} has ${Eigen3_VERSION}")
endif()
find_package(TBB 2021 REQUIRED)
find_package(pugixml 1.11 REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(libdeflate REQUIRED IMPORTED_TARGET libdeflate)

fsi_analytic_layer(mesh PUBLIC fsi_support PRIVATE Boost::headers Eigen3::Eigen)
fsi_analytic_layer(parallel PUBLIC fsi_support PRIVATE TBB::tbb ${CMAKE_DL_LIBS})
target_compile_definitions(fsi_parallel PRIVATE FSI_ANALYTIC_MODULE_DIR="../lib/fsi-analytic")

find_package(VTK 9.1 REQUIRED
  COMPONENTS CommonCore CommonDataModel IOCore IOEnSight IOLegacy IOXML IOXMLParser)
fsi_analytic_layer(formats PUBLIC fsi_mesh fsi_parallel
  PRIVATE ${VTK_LIBRARIES} PkgConfig::libdeflate pugixml::pugixml nlohmann_json::nlohmann_json)
fsi_analytic_layer(output PUBLIC fsi_formats)
fsi_analytic_layer(domain PUBLIC fsi_solution fsi_mesh PRIVATE fsi_parallel)
fsi_analytic_layer(evaluate PUBLIC fsi_case fsi_domain fsi_output)
fsi_analytic_layer(export PUBLIC fsi_evaluate PRIVATE Boost::headers)
fsi_analytic_layer(run PUBLIC fsi_case fsi_domain fsi_parallel)
fsi_analytic_layer(results PUBLIC fsi_run fsi_formats)
fsi_analytic_layer(norms PUBLIC fsi_run)
target_compile_options(fsi_norms PRIVATE -Wno-psabi -ffp-contract=fast)  # For its inlined vectors
fsi_analytic_layer(convergence PUBLIC fsi_norms)
fsi_analytic_layer(diagnosis PUBLIC fsi_norms PRIVATE Eigen3::Eigen)
fsi_analytic_layer(verification PUBLIC fsi_convergence fsi_diagnosis)
fsi_analytic_layer(inspect PUBLIC fsi_norms fsi_formats PRIVATE Eigen3::Eigen)
fsi_analytic_layer(report PUBLIC fsi_verification fsi_inspect fsi_output)
fsi_analytic_layer(coupling PUBLIC fsi_report PRIVATE pugixml::pugixml)
fsi_analytic_layer(study PUBLIC fsi_export fsi_results fsi_coupling)
foreach(routine series.c.in series.f90.in)
  fsi_analytic_embed(fsi_export ${routine}.inc "@text@" ${CMAKE_CURRENT_SOURCE_DIR}/export/${routine})
endforeach()
file(GLOB dictionaries CONFIGURE_DEPENDS export/openfoam/dictionaries/*)
fsi_analytic_embed(fsi_export foam_dictionaries.inc "{\"@name@\", @text@}," ${dictionaries})
fsi_analytic_embed(fsi_report animation.js.inc "@text@" ${CMAKE_CURRENT_SOURCE_DIR}/report/animation.js)
fsi_analytic_embed(fsi_report player.js.inc "@text@" ${CMAKE_CURRENT_SOURCE_DIR}/report/player.js)

add_subdirectory(modules)
if(FSI_ANALYTIC_SOLVER)
  add_subdirectory(solver)
endif()
