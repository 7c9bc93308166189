cmake_minimum_required(VERSION 3.21)
project(fsi_analytic VERSION 0.1.0 LANGUAGES C CXX
  DESCRIPTION "Exact solutions for verifying fluid-structure interaction solvers")

option(BUILD_TESTING "Build the tests" ON)
option(FSI_ANALYTIC_PROGRAM "Build the fsi-analytic program, which needs VTK" ON)
option(FSI_ANALYTIC_MPI "Share work among MPI ranks, if MPI is found" ON)
option(FSI_ANALYTIC_SOLVER "Build the solve command, if MUMPS is found" ON)
option(FSI_ANALYTIC_WERROR "Treat compiler warnings as errors" OFF)
option(CMAKE_UNITY_BUILD "Compile each folder as one unit, which is several times quicker" ON)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

include(GNUInstallDirs)
include(cmake/Targets.cmake)

add_subdirectory(src)
if(FSI_ANALYTIC_PROGRAM)
  add_subdirectory(apps)
  if(BUILD_TESTING)
    enable_testing()
    add_subdirectory(tests)
    add_subdirectory(benchmarks)
  endif()
endif()

include(cmake/Install.cmake)
