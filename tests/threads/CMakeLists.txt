# All that runs on many threads, in one program, which CI also runs under ThreadSanitizer.
thetaset_add_tests(threads
  SOURCES graphs_test.cpp loops_test.cpp reading_test.cpp regions_test.cpp schedule_test.cpp
          team_search_test.cpp
  USES generate pipeline)
