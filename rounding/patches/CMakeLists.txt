target_sources(thetaset_rounding PRIVATE islands.cpp patch_rounding.cpp patch_vfa.cpp)
