find_package(CLI11 2.1 REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(fsi-analytic ${sources})
target_link_libraries(fsi-analytic PRIVATE fsi_evaluate CLI11::CLI11)
target_compile_options(fsi-analytic PRIVATE -O1)  # Nothing here is hot, and CLI11 is slow to compile.
if(TARGET fsi_solver)
  target_link_libraries(fsi-analytic PRIVATE fsi_solver)
  target_compile_definitions(fsi-analytic PRIVATE FSI_ANALYTIC_WITH_SOLVER)
endif()
install(TARGETS fsi-analytic)
