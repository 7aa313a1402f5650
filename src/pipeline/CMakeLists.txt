thetaset_add_module(pipeline
  SOURCES checkpoint.cpp checkpoint_file.cpp component.cpp converge.cpp cover_descent.cpp
          decomposition.cpp enumerate.cpp gap_shares.cpp narrowing.cpp paper_methods.cpp
          patch_bounds.cpp patch_method.cpp relax.cpp resources.cpp restricted.cpp run.cpp
          sdp_bounds.cpp solve.cpp theta.cpp
          anytime/activity.cpp anytime/patch_activity.cpp anytime/vfa_activity.cpp
          anytime/policy.cpp anytime/schedule.cpp anytime/sdp_activity.cpp
          anytime/search_activity.cpp anytime/set_activities.cpp anytime/struction_activity.cpp
          anytime/tight_cover_activity.cpp
          cliques/attempts.cpp cliques/clique_ledger.cpp cliques/sparse_cliques.cpp
          enumeration/elimination_tables.cpp enumeration/repeated_solves.cpp
          enumeration/strict_reductions.cpp enumeration/typed_weights.cpp
  USES reduce certificate solver rounding)
