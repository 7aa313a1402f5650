# What the provers and the verifier share: the types of the proofs, and their checks.
thetaset_add_module(evidence
  SOURCES clique_cover.cpp digest.cpp search_tree.cpp totals.cpp
  USES graph)
