# Settings that all targets share, and the function that makes a folder of src/ a target.

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)

# The build tree has the layout of an installation, so relative paths hold in both.
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)

add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wno-missing-field-initializers
  -fno-math-errno -fno-trapping-math -fno-semantic-interposition)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
  add_compile_options(-Wno-restrict)  # GCC bug 105329: false alarms in std::string
endif()
# GCC collects its own garbage less often, which saves a fifth of its time and changes no code.
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  add_compile_options(--param=ggc-min-heapsize=524288)
endif()
if(FSI_ANALYTIC_WERROR)
  add_compile_options(-Werror)
endif()
add_compile_definitions(FSI_ANALYTIC_VERSION="${PROJECT_VERSION}")

# A release is built at -O3, except for these layers, which would take long to compile for no gain.
# The first handle a few numbers and texts for each run. The second spend their time in libraries
# that are compiled already, or in Eigen, which unrolls and vectorises its loops by itself.
set(FSI_ANALYTIC_LAYERS_AT_O1 case convergence coupling inspect report study verification)
set(FSI_ANALYTIC_LAYERS_AT_O2 diagnosis export formats output)

# fsi_analytic_headers(NAME VARIABLE) gives an include path on which src/NAME is the only folder.
function(fsi_analytic_headers name variable)
  set(path ${PROJECT_BINARY_DIR}/layers/${name})
  file(MAKE_DIRECTORY ${path})
  file(CREATE_LINK ${PROJECT_SOURCE_DIR}/src/${name} ${path}/${name} SYMBOLIC)
  set(${variable} ${path} PARENT_SCOPE)
endfunction()

# Where each file is compiled alone, half of the time would go to the headers that nearly all use.
function(fsi_analytic_precompile target)
  if(NOT CMAKE_UNITY_BUILD)
    target_precompile_headers(${target} PRIVATE <algorithm> <complex> <filesystem> <functional>
      <map> <memory> <string> <vector> <fmt/format.h>)
  endif()
endfunction()

# fsi_analytic_layer(NAME [PUBLIC deps...] [PRIVATE deps...]) builds src/NAME as fsi_NAME. It can
# include only its own headers and those of the layers that it links.
function(fsi_analytic_layer name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/src/${name}/*.cpp)
  add_library(fsi_${name} STATIC ${sources})
  fsi_analytic_headers(${name} headers)
  target_include_directories(fsi_${name} PUBLIC ${PROJECT_SOURCE_DIR}/include ${headers})
  target_link_libraries(fsi_${name} ${ARGN})
  fsi_analytic_precompile(fsi_${name})
  foreach(level O1 O2)
    if(name IN_LIST FSI_ANALYTIC_LAYERS_AT_${level})
      target_compile_options(fsi_${name} PRIVATE $<$<CONFIG:Release>:-${level}>)
    endif()
  endforeach()
  set_property(GLOBAL APPEND PROPERTY FSI_ANALYTIC_LAYERS ${name})
endfunction()

# fsi_analytic_see(TARGET layers...) lets a target include these layers without linking them.
function(fsi_analytic_see target)
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR}/include)
  foreach(name IN LISTS ARGN)
    fsi_analytic_headers(${name} headers)
    target_include_directories(${target} PRIVATE ${headers})
  endforeach()
endfunction()

# fsi_analytic_embed(TARGET OUTPUT PATTERN files...) makes a file for TARGET to #include. It has the
# pattern once for each file, with @name@ as the file's stem and @text@ as a literal of its content.
function(fsi_analytic_embed target output pattern)
  foreach(file IN LISTS ARGN)
    cmake_path(GET file STEM name)
    file(READ ${file} content)
    set(text "R\"embedded(${content})embedded\"")
    string(CONFIGURE "${pattern}\n" entry @ONLY)
    string(APPEND entries "${entry}")
  endforeach()
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${ARGN})
  file(CONFIGURE OUTPUT embedded/${output} CONTENT "@entries@" @ONLY)
  target_include_directories(${target} PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/embedded)
endfunction()
