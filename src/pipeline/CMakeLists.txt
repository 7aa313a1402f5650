thetaset_add_module(enumerate SOURCES enumerate.cpp USES rounding)
