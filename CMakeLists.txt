cmake_minimum_required(VERSION 3.25)
project(muxflow VERSION 0.1.0 DESCRIPTION "Analysis of multilayer networks" LANGUAGES C CXX)

option(MUXFLOW_TESTS "Build the tests and benchmarks" ON)
option(MUXFLOW_SANITIZE "Build with the address and undefined-behaviour sanitizers" OFF)
option(MUXFLOW_FUZZ "Build the libFuzzer targets; needs clang" OFF)
if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()

include(cmake/Settings.cmake)
include(cmake/Folders.cmake)

find_package(PkgConfig REQUIRED)
find_package(Armadillo REQUIRED)
add_library(muxflow_armadillo INTERFACE)
target_link_libraries(muxflow_armadillo INTERFACE ${ARMADILLO_LIBRARIES})
target_include_directories(muxflow_armadillo SYSTEM INTERFACE ${ARMADILLO_INCLUDE_DIRS})
# Failures are reported by the callers, in the user's terms.
target_compile_definitions(muxflow_armadillo INTERFACE ARMA_DONT_USE_HDF5 ARMA_WARN_LEVEL=0)

add_subdirectory(sdk)
add_subdirectory(framework)
add_subdirectory(plugins)

if(MUXFLOW_FUZZ)
    add_subdirectory(tests/fuzz)
endif()
if(MUXFLOW_TESTS)
    enable_testing()
    add_subdirectory(tests)
    add_subdirectory(bench)
    include(cmake/Tidy.cmake)
endif()
