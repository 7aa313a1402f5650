thetaset_add_module(support
  SOURCES budget.cpp machine.cpp names.cpp options.cpp threads.cpp
  LIBRARIES fmt::fmt OpenMP::OpenMP_CXX TBB::tbb Threads::Threads)
