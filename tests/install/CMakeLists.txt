cmake_minimum_required(VERSION 3.16)
project(user CXX Fortran)
find_package(sivf 0.1 REQUIRED)
add_compile_options(-Wall -Wextra -Werror)

set_source_files_properties(cross_section.c PROPERTIES LANGUAGE CXX)
add_executable(cxx_shared cross_section.c)
target_link_libraries(cxx_shared sivf::sivf)
add_executable(cxx_static cross_section.c)
target_link_libraries(cxx_static sivf::static)

add_executable(fortran cross_section.f90 ${sivf_FORTRAN_SOURCES})
target_link_libraries(fortran sivf::sivf)
