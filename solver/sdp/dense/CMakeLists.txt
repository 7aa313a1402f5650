target_sources(thetaset_solver PRIVATE
  anderson.cpp cone_projector.cpp dense.cpp lapack.cpp repaired_bounds.cpp splitting.cpp)
