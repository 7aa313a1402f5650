thetaset_add_module(checker
  SOURCES checker.cpp clique_cover.cpp digest.cpp replay.cpp search_tree.cpp totals.cpp
  USES definite)
