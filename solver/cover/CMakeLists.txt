target_sources(thetaset_solver PRIVATE greedy_cover.cpp)
