target_sources(thetaset_rounding PRIVATE
  dispute.cpp losses.cpp team_search.cpp team_set.cpp thermostat.cpp cooling_cycle.cpp local_search.cpp moving_set.cpp penalty_search.cpp recombine.cpp subproblem.cpp)
