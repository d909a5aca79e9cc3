# A plugin sees the SDK, its own folder and libraries that anyone can use. So this folder also builds
# on its own, against an installed muxflow.
cmake_minimum_required(VERSION 3.25)
project(muxflow_plugins LANGUAGES CXX)

if(PROJECT_IS_TOP_LEVEL)
    find_package(muxflow REQUIRED)
    include(../cmake/Armadillo.cmake)
endif()
find_package(Boost 1.74 REQUIRED)
find_package(fmt REQUIRED)

function(muxflow_add_bundled_plugin name)
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${name}/*.cpp)
    muxflow_add_plugin(${name} ${sources})
    target_include_directories(${name} PRIVATE .)
    target_compile_definitions(${name} PRIVATE MUXFLOW_VERSION="${muxflow_VERSION}")
    target_link_libraries(${name} PRIVATE fmt::fmt ${ARGN})
    set_target_properties(${name} PROPERTIES UNITY_BUILD_BATCH_SIZE 0)
    if(NOT PROJECT_IS_TOP_LEVEL)
        set_target_properties(${name} PROPERTIES
            LIBRARY_OUTPUT_DIRECTORY "${muxflow_BINARY_DIR}/${MUXFLOW_PLUGIN_FOLDER}")
        add_dependencies(muxflow ${name})
        install(TARGETS ${name} LIBRARY DESTINATION ${MUXFLOW_PLUGIN_FOLDER})
    endif()
endfunction()

muxflow_add_bundled_plugin(versatility muxflow_armadillo)
muxflow_add_bundled_plugin(mesoscale Boost::headers)
muxflow_add_bundled_plugin(topology)
muxflow_add_bundled_plugin(information muxflow_armadillo)
muxflow_add_bundled_plugin(decomposition muxflow_armadillo)
muxflow_add_bundled_plugin(global)
muxflow_add_bundled_plugin(percolation)
