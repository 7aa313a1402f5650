target_sources(thetaset_solver PRIVATE
  augmented_lagrangian.cpp escape.cpp local_shifts.cpp low_rank.cpp low_rank_state.cpp
  negative_curvature.cpp phases.cpp proof_policy.cpp sweep.cpp sweep_layout.cpp)
target_link_libraries(thetaset_solver PUBLIC hwy::hwy PRIVATE Spectra::Spectra)
# Highway includes this file again for each instruction set.
set_source_files_properties(sweep.cpp TARGET_DIRECTORY thetaset_solver
  PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
