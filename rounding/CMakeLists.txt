# What finds stable sets.
thetaset_add_module(rounding USES solver reduce)
add_subdirectory(vfa)
add_subdirectory(local_search)
add_subdirectory(dive)
add_subdirectory(patches)
add_subdirectory(perfect)
add_subdirectory(tight_cover)
