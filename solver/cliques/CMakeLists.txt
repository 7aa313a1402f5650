target_sources(thetaset_solver PRIVATE degeneracy.cpp greedy_clique.cpp)
