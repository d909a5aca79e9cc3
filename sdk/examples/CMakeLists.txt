cmake_minimum_required(VERSION 3.20)
project(muxflow_examples LANGUAGES C CXX)

if(NOT TARGET muxflow::sdk)
    find_package(muxflow REQUIRED)
endif()

muxflow_add_plugin(betweenness betweenness.cpp)
muxflow_add_plugin(tutorial tutorial.cpp)
muxflow_add_plugin(weight weight.c)
