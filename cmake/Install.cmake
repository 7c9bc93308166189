# What an installation holds beside the program, and the Debian package.

include(CMakePackageConfigHelpers)

install(TARGETS fsi_analytic EXPORT fsi_analytic)
install(DIRECTORY include/fsi_analytic TYPE INCLUDE)
install(DIRECTORY cases meshes DESTINATION ${CMAKE_INSTALL_DATADIR}/fsi-analytic)
install(DIRECTORY docs examples DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/fsi-analytic
  USE_SOURCE_PERMISSIONS PATTERN __pycache__ EXCLUDE)
install(FILES README.md DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/fsi-analytic)

set(config_dir ${CMAKE_INSTALL_LIBDIR}/cmake/fsi_analytic)
install(EXPORT fsi_analytic NAMESPACE fsi_analytic:: FILE targets.cmake DESTINATION ${config_dir})
configure_package_config_file(cmake/fsi_analytic-config.cmake.in fsi_analytic-config.cmake
  INSTALL_DESTINATION ${config_dir} PATH_VARS CMAKE_INSTALL_INCLUDEDIR)
write_basic_package_version_file(fsi_analytic-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/fsi_analytic-config.cmake
  ${PROJECT_BINARY_DIR}/fsi_analytic-config-version.cmake DESTINATION ${config_dir})

# Relative to the file itself, so that `cmake --install --prefix` and a moved tree both work.
file(RELATIVE_PATH includedir_from_libdir
  ${CMAKE_INSTALL_FULL_LIBDIR} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(cmake/fsi_analytic.pc.in fsi_analytic.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/fsi_analytic.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME fsi-analytic)
set(CPACK_PACKAGE_CONTACT "The fsi-analytic project")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
  "Puts pulsatile flow in a channel or tube with an elastic wall on a mesh,
and measures a solver's error and order against it.")
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)  # Which also runs ldconfig on installation
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "python3-numpy, libopenblas0")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "openmpi-bin, paraview")
include(CPack)
