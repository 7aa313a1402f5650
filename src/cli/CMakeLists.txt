add_library(thetaset_commands STATIC
  arguments.cpp batch_command.cpp console.cpp file_commands.cpp graph_stream.cpp outputs.cpp
  program.cpp reading_options.cpp report.cpp signals.cpp solving_commands.cpp values.cpp)
thetaset_set_flags(thetaset_commands)
target_compile_definitions(thetaset_commands PRIVATE THETASET_VERSION="${PROJECT_VERSION}")
# Nothing here is hot, and CLI11 is large. Debug and sanitizer builds keep their lower level.
target_compile_options(thetaset_commands PRIVATE $<$<NOT:$<CONFIG:Debug,None>>:-O1>)
target_link_libraries(thetaset_commands
  PUBLIC thetaset_batch thetaset_pipeline thetaset_certificate thetaset_generate thetaset_io
  PRIVATE CLI11::CLI11)

function(thetaset_add_program target name source)
  add_executable(${target} ${source})
  thetaset_set_flags(${target})
  target_link_libraries(${target} PRIVATE thetaset_commands ${ARGN})
  set_target_properties(${target} PROPERTIES
    OUTPUT_NAME ${name} RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
endfunction()

thetaset_add_program(thetaset_program thetaset main.cpp)
if(TARGET thetaset_cluster)
  thetaset_add_program(thetaset_mpi_program thetaset-mpi mpi_main.cpp thetaset_cluster)
endif()
