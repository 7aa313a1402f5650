target_sources(thetaset_rounding PRIVATE dive.cpp)
