thetaset_add_module(reduce
  SOURCES crown_search.cpp cyclic_struction.cpp double_cover_flow.cpp kernel.cpp kernelizer.cpp
          reduce.cpp regional_struction.cpp regions.cpp stable_set_rules.cpp stable_sets.cpp
          theta_rules.cpp window.cpp window_reducer.cpp windowed_graph.cpp working_graph.cpp
  USES checker)
