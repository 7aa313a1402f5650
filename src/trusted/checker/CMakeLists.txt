thetaset_add_module(checker
  SOURCES checker.cpp clique_cover.cpp clique_order.cpp digest.cpp exact_shares.cpp group_records.cpp
          patch_cover.cpp patch_diagram.cpp replay.cpp replay_graph.cpp replay_struction.cpp
          search_tree.cpp settlement.cpp totals.cpp
  USES definite)
