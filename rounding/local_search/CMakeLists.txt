target_sources(thetaset_rounding PRIVATE
  annealer.cpp cooling_cycle.cpp local_search.cpp moving_set.cpp recombine.cpp)
