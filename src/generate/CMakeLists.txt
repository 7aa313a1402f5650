thetaset_add_module(generate
  SOURCES algebraic.cpp generate.cpp perfect.cpp random_graphs.cpp
  USES graph)
