# What finds upper bounds. Each hands its proof to a check in src/trusted.
add_subdirectory(patches)
thetaset_add_module(solver USES checker patches LIBRARIES Eigen3::Eigen)
add_subdirectory(cover)
add_subdirectory(search)
add_subdirectory(sdp)
add_subdirectory(clique_lp)
add_subdirectory(cliques)
