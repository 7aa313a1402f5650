target_sources(thetaset_solver PRIVATE dual_prover.cpp proved_interval.cpp quadratic_form.cpp)
