thetaset_add_module(definite SOURCES primal_bound.cpp USES graph)
