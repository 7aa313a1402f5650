thetaset_add_module(reduce
  SOURCES crowns.cpp cyclic_struction.cpp double_cover_flow.cpp kernel.cpp reduce.cpp
          stable_set_rules.cpp stable_sets.cpp theta_rules.cpp window.cpp window_reducer.cpp
          windowed_graph.cpp working_graph.cpp
  USES checker)
