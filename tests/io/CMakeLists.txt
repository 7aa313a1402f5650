thetaset_add_tests(io
  SOURCES arrays_test.cpp benchmark_files_test.cpp corpus_test.cpp files_test.cpp formats_test.cpp
    json_test.cpp refusals_test.cpp round_trip_test.cpp tables_test.cpp weights_test.cpp
  USES io
  LIBRARIES nlohmann_json::nlohmann_json
  NEEDS csdp graphs)
thetaset_add_program_tests(io_files test_archives.py test_sample_files.py test_writers.py)

# Without its oracle, a test must end as skipped, and not as passed.
add_test(NAME io_skips_without_csdp
  COMMAND sh -c "PATH=/nonexistent \"$0\" '[csdp]'; test $? = ${skip_code}" $<TARGET_FILE:test_io>)
