target_sources(thetaset_rounding PRIVATE
  annealer.cpp cooling_cycle.cpp local_search.cpp moving_set.cpp penalty_search.cpp recombine.cpp subproblem.cpp)
