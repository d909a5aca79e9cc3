# The target muxflow_armadillo: Armadillo as the host and the plugins use it.
find_package(Armadillo REQUIRED)
add_library(muxflow_armadillo INTERFACE)
target_link_libraries(muxflow_armadillo INTERFACE ${ARMADILLO_LIBRARIES})
target_include_directories(muxflow_armadillo SYSTEM INTERFACE ${ARMADILLO_INCLUDE_DIRS})
# Failures are reported by the callers, in the user's terms.
target_compile_definitions(muxflow_armadillo INTERFACE ARMA_DONT_USE_HDF5 ARMA_WARN_LEVEL=0)
