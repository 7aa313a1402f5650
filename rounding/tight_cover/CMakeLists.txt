target_sources(thetaset_rounding PRIVATE cover_formula.cpp)
target_link_libraries(thetaset_rounding PRIVATE CaDiCaL::CaDiCaL)
