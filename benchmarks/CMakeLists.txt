# Built only on request, by scripts/benchmark.

find_package(benchmark QUIET)
if(benchmark_FOUND)
  add_executable(kernel_benchmarks EXCLUDE_FROM_ALL kernels.cpp)
  target_link_libraries(kernel_benchmarks PRIVATE fsi_evaluate fsi_analytic benchmark::benchmark)
  target_compile_definitions(kernel_benchmarks PRIVATE PRESETS="${PROJECT_SOURCE_DIR}/cases")
endif()
