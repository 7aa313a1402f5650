target_sources(thetaset_solver PRIVATE
  branch_and_bound.cpp group_bound.cpp group_search.cpp local_graph.cpp sampling.cpp search.cpp
  search_graph.cpp sparse_nodes.cpp subtree_search.cpp)
