thetaset_add_module(patches
  SOURCES ball_cover.cpp ball_grower.cpp cooling.cpp generation_plan.cpp narrow_graph.cpp
          patch_bound.cpp patch_solver.cpp patch_system.cpp share_optimizer.cpp share_sweeper.cpp
          slack_focus.cpp smoothed_bound.cpp soft_diagram.cpp sweep_order.cpp tiling.cpp
          vector_kernels.cpp
  USES checker
  LIBRARIES hwy::hwy)
# Highway includes this file again for each instruction set.
set_source_files_properties(vector_kernels.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
# Our Highway kernels size their buffers by a lane count that is known when compiling, and keep
# vectors in structs. Scalable vectors allow neither, so such processors run NEON or portable code.
# It is public, so that the SDP's kernels and the tests see the same list of targets.
target_compile_definitions(thetaset_patches PUBLIC
  "HWY_DISABLED_TARGETS=(HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128|HWY_RVV)")
# The tests compare each target with the portable code, which Highway drops where it counts on vectors.
if(HWY_VERSION VERSION_GREATER 1.0.3 OR NOT CMAKE_SYSTEM_PROCESSOR STREQUAL x86_64)
  target_compile_definitions(thetaset_patches PUBLIC HWY_COMPILE_ALL_ATTAINABLE)
endif()
