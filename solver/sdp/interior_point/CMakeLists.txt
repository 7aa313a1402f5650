target_sources(thetaset_solver PRIVATE central_path.cpp interior_point.cpp schur_system.cpp)
