thetaset_add_module(generate
  SOURCES algebraic.cpp clique_unions.cpp generate.cpp networks.cpp perfect.cpp random_graphs.cpp
  USES graph)
