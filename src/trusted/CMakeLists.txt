# All that a result rests on. Nothing here searches for a set, a reduction or a bound, and nothing
# here may link a module that does.
add_subdirectory(arithmetic)
add_subdirectory(graph)
add_subdirectory(definite)
add_subdirectory(checker)

foreach(module IN ITEMS arithmetic graph definite checker)
  get_target_property(used thetaset_${module} LINK_LIBRARIES)
  list(FILTER used INCLUDE REGEX "^thetaset_")
  list(FILTER used EXCLUDE REGEX "^thetaset_(support|arithmetic|graph|definite)$")
  if(used)
    message(FATAL_ERROR "src/trusted/${module} may not link ${used}, which lies outside src/trusted")
  endif()
endforeach()
