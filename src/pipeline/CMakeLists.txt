# Each folder of the engine may use only those above it, and the routes may use them all.
thetaset_add_module(pipeline
  SOURCES engine/components/component.cpp engine/components/cover_descent.cpp
          engine/components/decomposition.cpp engine/components/gap_shares.cpp
          engine/components/patch_bounds.cpp engine/components/resources.cpp
          engine/components/sdp_bounds.cpp

          engine/run/checkpoint.cpp engine/run/checkpoint_file.cpp engine/run/run.cpp

          engine/schedule/branching.cpp engine/schedule/frontier.cpp engine/schedule/job.cpp
          engine/schedule/open_component.cpp engine/schedule/policy.cpp
          engine/schedule/schedule.cpp

          engine/activities/activities.cpp engine/activities/dive_activity.cpp
          engine/activities/local_search_activity.cpp engine/activities/narrowing.cpp
          engine/activities/patch_activity.cpp engine/activities/reduce_activity.cpp
          engine/activities/sdp_activity.cpp engine/activities/search_activity.cpp
          engine/activities/struction_activity.cpp engine/activities/tight_cover_activity.cpp
          engine/activities/vfa_activity.cpp

          routes/cliques/attempts.cpp routes/cliques/clique_ledger.cpp
          routes/cliques/sparse_cliques.cpp
          routes/enumeration/elimination_tables.cpp routes/enumeration/enumerate.cpp
          routes/enumeration/repeated_solves.cpp routes/enumeration/strict_reductions.cpp
          routes/enumeration/typed_weights.cpp
          routes/restriction/restricted.cpp
          routes/theta/converge.cpp routes/theta/relax.cpp routes/theta/theta.cpp
          routes/whole_graph/paper_methods.cpp routes/whole_graph/solve.cpp
  USES reduce certificate solver rounding)

set(THETASET_LEAVE_OUT "" CACHE STRING "For an ablation: the stage that the schedule does without")
set_source_files_properties(engine/activities/activities.cpp PROPERTIES
  COMPILE_DEFINITIONS THETASET_LEAVE_OUT="${THETASET_LEAVE_OUT}")
