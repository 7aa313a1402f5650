# What finds stable sets.
thetaset_add_module(rounding USES solver)
add_subdirectory(vfa)
add_subdirectory(local_search)
add_subdirectory(dive)
add_subdirectory(perfect)
