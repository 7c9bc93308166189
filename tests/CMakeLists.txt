# GoogleTest checks the layers, and pytest checks the program from outside, against other tools.

find_package(GTest REQUIRED)
find_package(Boost REQUIRED)
find_package(pugixml REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(libdeflate REQUIRED IMPORTED_TARGET libdeflate)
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
  target_compile_definitions(${name} PRIVATE TEST_DATA="${CMAKE_CURRENT_SOURCE_DIR}/data"
    PRESETS="${PROJECT_SOURCE_DIR}/cases")
  target_compile_options(${name} PRIVATE -Og)  # The tests spend their time in the layers.
  add_test(NAME ${name} COMMAND ${name})
endfunction()

# The parsers that are our own, built again under the sanitizers. They take longest to compile,
# so they come first, and the other tests are compiled beside them.
set(parsers coupling/configuration coupling/role
  formats/scanner formats/csv/points formats/csv/rows formats/openfoam/foam_file
  formats/gmsh/builder formats/gmsh/data_sections formats/gmsh/reader formats/gmsh/types
  formats/calculix/cards formats/calculix/element_types formats/calculix/frd
  formats/calculix/inp_reader formats/su2/reader formats/ensight/case_file formats/ensight/layout
  formats/vtk/decode formats/vtk/usual_vtu formats/xdmf/checkpoint
  formats/xdmf/data_item formats/xdmf/document formats/xdmf/grid formats/xdmf/reader
  mesh/faces mesh/coincidence mesh/reshape mesh/mesh mesh/element/element mesh/element/node_order
  mesh/element/shape solution/expression solution/expression_parser support/encoding support/text)
list(TRANSFORM parsers REPLACE ".+" ${PROJECT_SOURCE_DIR}/src/\\0.cpp)
add_library(sanitized_parsers OBJECT ${parsers})
target_link_libraries(sanitized_parsers
  PUBLIC fsi_coupling fsi_formats fsi_solution
  PRIVATE Boost::headers pugixml::pugixml PkgConfig::libdeflate)
set_target_properties(sanitized_parsers PROPERTIES EXPORT_COMPILE_COMMANDS OFF)  # Linted in src/
set(sanitizers -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all)
# At -O1 these would take nearly twice as long to compile, and run only a little faster.
target_compile_options(sanitized_parsers PUBLIC ${sanitizers} -D_GLIBCXX_ASSERTIONS -Og)
# These copies come first, and so stand in for those in the layers.
target_link_options(sanitized_parsers PUBLIC ${sanitizers} LINKER:--allow-multiple-definition)
fsi_analytic_test(mutation_tests FOLDERS formats/mutation LINK sanitized_parsers)

# Each layer's tests are in a folder of its name. The solver is optional, so it has its own program.
get_property(layers GLOBAL PROPERTY FSI_ANALYTIC_LAYERS)
list(REMOVE_ITEM layers solver)
list(TRANSFORM layers PREPEND fsi_ OUTPUT_VARIABLE libraries)
file(GLOB folders CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */*.cpp)
list(TRANSFORM folders REPLACE "/.*" "")
list(REMOVE_DUPLICATES folders)
list(REMOVE_ITEM folders solver)
fsi_analytic_test(unit_tests FOLDERS ${folders} LINK ${libraries})
if(TARGET fsi_solver)
  fsi_analytic_test(solver_tests FOLDERS solver LINK fsi_solver)
endif()

# scripts/test leaves out the tests with this label, and gives all their files to one run of pytest.
file(GLOB scripts CONFIGURE_DEPENDS cli/test_*.py)
foreach(script IN LISTS scripts)
  cmake_path(GET script STEM name)
  add_test(NAME ${name} COMMAND ${FSI_ANALYTIC_PYTHON} -B -m pytest -q -p no:cacheprovider ${script})
  set_tests_properties(${name} PROPERTIES LABELS pytest
    ENVIRONMENT FSI_ANALYTIC_BUILD=${PROJECT_BINARY_DIR} TIMEOUT 900)
endforeach()
