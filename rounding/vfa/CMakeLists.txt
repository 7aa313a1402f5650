target_sources(thetaset_rounding PRIVATE
  exact_evaluator.cpp iterative_evaluator.cpp partial_set.cpp rounding_loop.cpp
  vfa_rounding.cpp vfa_system.cpp)
