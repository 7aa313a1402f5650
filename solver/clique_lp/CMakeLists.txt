target_sources(thetaset_solver PRIVATE clique_lp.cpp maximal_cliques.cpp)
