cmake_minimum_required(VERSION 3.20)
project(myplugin LANGUAGES CXX)

if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release)
endif()

# PATHS is the last place to look: the muxflow that wrote this project.
find_package(muxflow REQUIRED PATHS [=[MUXFLOW_PREFIX]=])
muxflow_add_plugin(myplugin myplugin.cpp)

enable_testing()
add_test(NAME conformance COMMAND muxflow::muxflow plugin check $<TARGET_FILE:myplugin>)
add_test(NAME study COMMAND muxflow::muxflow run "${PROJECT_SOURCE_DIR}/study.toml"
    --plugin-path $<TARGET_FILE_DIR:myplugin> --out results)
add_test(NAME values COMMAND "${CMAKE_COMMAND}" -E compare_files
    results/scores.csv "${PROJECT_SOURCE_DIR}/expected.csv")
set_tests_properties(study PROPERTIES FIXTURES_SETUP results)
set_tests_properties(values PROPERTIES FIXTURES_REQUIRED results)
