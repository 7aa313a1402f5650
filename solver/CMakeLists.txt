# What finds upper bounds. Each hands its proof to a check in src/trusted.
thetaset_add_module(solver USES checker LIBRARIES Eigen3::Eigen)
# Our Highway kernels size their buffers by a lane count that is known when compiling, and keep
# vectors in structs. Scalable vectors allow neither, so such processors run NEON or portable code.
# It is public, so that the tests see the same list of targets.
target_compile_definitions(thetaset_solver PUBLIC
  "HWY_DISABLED_TARGETS=(HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128|HWY_RVV)")
add_subdirectory(cover)
add_subdirectory(search)
add_subdirectory(sdp)
add_subdirectory(clique_lp)
