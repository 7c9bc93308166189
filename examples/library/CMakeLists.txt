# Three programs that use an installed fsi-analytic:
#   cmake -S . -B build -DCMAKE_PREFIX_PATH=PREFIX && cmake --build build
cmake_minimum_required(VERSION 3.21)
project(consumers LANGUAGES C CXX Fortran)

find_package(fsi_analytic 0.1 REQUIRED)

add_executable(probe_cpp probe.cpp)
add_executable(probe_c probe.c)
add_executable(probe_fortran probe.f90 ${fsi_analytic_FORTRAN_MODULE})
foreach(program probe_cpp probe_c probe_fortran)
  target_link_libraries(${program} PRIVATE fsi_analytic::fsi_analytic)
endforeach()
