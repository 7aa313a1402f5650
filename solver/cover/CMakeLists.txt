target_sources(thetaset_solver PRIVATE cover_improver.cpp greedy_cover.cpp)
