thetaset_add_module(graph
  SOURCES graph.cpp renumbering.cpp restriction.cpp stable_set.cpp subgraph.cpp weights.cpp
  USES arithmetic)
