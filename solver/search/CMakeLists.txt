target_sources(thetaset_solver PRIVATE
  branch_and_bound.cpp sampling.cpp search.cpp search_graph.cpp sparse_nodes.cpp)
