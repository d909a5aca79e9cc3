add_executable(muxflow-bench-product product.cpp)
target_link_libraries(muxflow-bench-product PRIVATE muxflow_host)
