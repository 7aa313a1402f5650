target_sources(thetaset_rounding PRIVATE
  branch_and_bound.cpp greedy_cover.cpp sampling.cpp search.cpp search_graph.cpp sparse_nodes.cpp)
target_link_libraries(thetaset_rounding PUBLIC thetaset_evidence)
