find_package(Boost 1.74 REQUIRED)
find_package(fmt REQUIRED)

# A plugin sees the SDK, common/ and libraries that anyone can use; never framework/.
add_library(muxflow_plugin_common STATIC)
muxflow_add_folders(muxflow_plugin_common common)
target_include_directories(muxflow_plugin_common PUBLIC "${CMAKE_CURRENT_SOURCE_DIR}")
target_link_libraries(muxflow_plugin_common PUBLIC muxflow::sdk fmt::fmt)
set_target_properties(muxflow_plugin_common PROPERTIES
    POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)

function(muxflow_add_bundled_plugin name)
    muxflow_add_plugin(${name})
    muxflow_add_folders(${name} ${name})
    target_compile_definitions(${name} PRIVATE MUXFLOW_VERSION="${PROJECT_VERSION}")
    target_link_libraries(${name} PRIVATE muxflow_plugin_common ${ARGN})
    set_target_properties(${name} PROPERTIES
        LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/${MUXFLOW_PLUGIN_FOLDER}")
    add_dependencies(muxflow ${name})
    install(TARGETS ${name} LIBRARY DESTINATION ${MUXFLOW_PLUGIN_FOLDER})
endfunction()

muxflow_add_bundled_plugin(versatility muxflow_armadillo)
muxflow_add_bundled_plugin(mesoscale Boost::headers)
muxflow_add_bundled_plugin(topology)
muxflow_add_bundled_plugin(information muxflow_armadillo)
muxflow_add_bundled_plugin(decomposition muxflow_armadillo)
muxflow_add_bundled_plugin(global)
muxflow_add_bundled_plugin(percolation)
