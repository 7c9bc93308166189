find_package(CLI11 2.1 REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(fsi-analytic ${sources})
target_link_libraries(fsi-analytic PRIVATE fsi_study CLI11::CLI11)
target_compile_options(fsi-analytic PRIVATE -O1)  # Nothing here is hot, and CLI11 is slow to compile.
fsi_analytic_precompile(fsi-analytic)
fsi_analytic_see(fsi-analytic solver)  # `solve` has its options even where it is not built.
if(TARGET fsi_solver)
  target_link_libraries(fsi-analytic PRIVATE fsi_solver)
  target_compile_definitions(fsi-analytic PRIVATE FSI_ANALYTIC_WITH_SOLVER)
endif()
add_dependencies(fsi-analytic fsi_module_hdf5 fsi_module_netcdf fsi-precice)
if(TARGET fsi_module_mpi)
  add_dependencies(fsi-analytic fsi_module_mpi)
endif()
install(TARGETS fsi-analytic)

file(GLOB presets CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/cases/*.json)
fsi_analytic_embed(fsi-analytic presets.inc "Preset{\"@name@\", @text@}," ${presets})

# The program prints its own man page and completion scripts.
add_custom_command(TARGET fsi-analytic POST_BUILD
  COMMAND fsi-analytic manual > fsi-analytic.1
  COMMAND fsi-analytic completion bash > fsi-analytic.bash
  COMMAND fsi-analytic completion zsh > _fsi-analytic)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/fsi-analytic.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/fsi-analytic.bash RENAME fsi-analytic
  DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/_fsi-analytic
  DESTINATION ${CMAKE_INSTALL_DATADIR}/zsh/vendor-completions)
