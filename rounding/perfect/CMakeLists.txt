target_sources(thetaset_rounding PRIVATE
  benson_ye.cpp clique_vfa.cpp lookahead.cpp optimal_set_stream.cpp optimal_sets.cpp screening.cpp
  sdp_vfa.cpp vfa.cpp)
