# Builds the package's compiled half, muxflow._host. The package in build/python can be imported.
if(NOT Python_EXECUTABLE AND EXISTS "${PROJECT_SOURCE_DIR}/build/venv/bin/python")
    set(Python_EXECUTABLE "${PROJECT_SOURCE_DIR}/build/venv/bin/python")
endif()
find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module GLOBAL)
execute_process(COMMAND "${Python_EXECUTABLE}" -m nanobind --cmake_dir
    OUTPUT_VARIABLE nanobind_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(nanobind CONFIG REQUIRED)

set(package "${PROJECT_BINARY_DIR}/python/muxflow")
nanobind_add_module(muxflow_python NB_SUPPRESS_WARNINGS)
muxflow_add_folders(muxflow_python host)
target_link_libraries(muxflow_python PRIVATE muxflow_host)
set_target_properties(muxflow_python PROPERTIES OUTPUT_NAME _host
                      LIBRARY_OUTPUT_DIRECTORY "${package}")
# nanobind's own sources are not ours to mend.
set_target_properties(nanobind-static PROPERTIES COMPILE_OPTIONS "-fno-strict-aliasing;-w"
                      UNITY_BUILD OFF)
add_dependencies(muxflow_python muxflow)
install(TARGETS muxflow_python LIBRARY DESTINATION . COMPONENT python EXCLUDE_FROM_ALL)

file(MAKE_DIRECTORY "${package}")
file(GLOB files CONFIGURE_DEPENDS muxflow/*.py*  muxflow/py.typed)
foreach(file IN LISTS files ITEMS "${PROJECT_BINARY_DIR}/bin")
    cmake_path(GET file FILENAME name)
    file(CREATE_LINK "${file}" "${package}/${name}" SYMBOLIC)
endforeach()
