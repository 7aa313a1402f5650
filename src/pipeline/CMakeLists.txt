thetaset_add_module(pipeline
  SOURCES checkpoint.cpp checkpoint_file.cpp component.cpp converge.cpp decomposition.cpp
          enumerate.cpp memory.cpp paper_methods.cpp relax.cpp run.cpp solve.cpp theta.cpp
          anytime/bound_activities.cpp anytime/schedule.cpp anytime/set_activities.cpp
  USES reduce certificate solver rounding)
