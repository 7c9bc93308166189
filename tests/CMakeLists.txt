# GoogleTest checks the layers, and pytest checks the program from outside, against other tools.

find_package(GTest REQUIRED)
find_package(Boost REQUIRED)
find_package(fmt REQUIRED)
# Debian's Python packages belong to its own interpreter, which may not be the first on PATH.
find_program(FSI_ANALYTIC_PYTHON python3 HINTS /usr/bin REQUIRED)

# fsi_analytic_test(NAME FOLDERS folders... LINK libraries...)
function(fsi_analytic_test name)
  cmake_parse_arguments(test "" "" "FOLDERS;LINK" ${ARGN})
  list(TRANSFORM test_FOLDERS APPEND /*.cpp)
  file(GLOB sources CONFIGURE_DEPENDS ${test_FOLDERS})
  add_executable(${name} ${sources})
  target_include_directories(${name} PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
  target_link_libraries(${name} PRIVATE ${test_LINK} GTest::gmock_main)
  target_compile_definitions(${name} PRIVATE TEST_DATA="${CMAKE_CURRENT_SOURCE_DIR}/data")
  target_compile_options(${name} PRIVATE -O1)
  add_test(NAME ${name} COMMAND ${name})
endfunction()

fsi_analytic_test(unit_tests FOLDERS solution case mesh measure LINK fsi_measure)
if(TARGET fsi_solver)
  fsi_analytic_test(solver_tests FOLDERS solver LINK fsi_solver)
endif()

# The parsers that are our own, built again under the sanitizers.
fsi_analytic_test(mutation_tests FOLDERS io LINK fmt::fmt Boost::headers)
set(parsers io/foam_file io/gmsh_builder io/gmsh_data io/gmsh_reader io/gmsh_types io/scanner io/csv_reader
  io/points_csv mesh/element mesh/lattice mesh/mesh mesh/shape support/encoding support/text)
list(TRANSFORM parsers REPLACE ".+" ${PROJECT_SOURCE_DIR}/src/\\0.cpp)
target_sources(mutation_tests PRIVATE ${parsers})
target_include_directories(mutation_tests PRIVATE
  ${PROJECT_SOURCE_DIR}/include ${PROJECT_SOURCE_DIR}/src)
set(sanitizers -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all)
target_compile_options(mutation_tests PRIVATE ${sanitizers} -D_GLIBCXX_ASSERTIONS)
target_link_options(mutation_tests PRIVATE ${sanitizers})

file(GLOB scripts CONFIGURE_DEPENDS cli/test_*.py)
foreach(script IN LISTS scripts)
  cmake_path(GET script STEM name)
  add_test(NAME ${name} COMMAND ${FSI_ANALYTIC_PYTHON} -B -m pytest -q -p no:cacheprovider ${script})
  set_tests_properties(${name} PROPERTIES
    ENVIRONMENT FSI_ANALYTIC_BUILD=${PROJECT_BINARY_DIR} TIMEOUT 900)
endforeach()
