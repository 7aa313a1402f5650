thetaset_add_module(reduce
  SOURCES crowns.cpp double_cover_flow.cpp kernel.cpp reduce.cpp stable_set_rules.cpp
          theta_rules.cpp working_graph.cpp
  USES checker)
