# All that a result rests on. Nothing here searches for a set, a reduction or a bound, and nothing
# here may link a module that does.
add_subdirectory(arithmetic)
add_subdirectory(graph)
add_subdirectory(definite)
add_subdirectory(checker)
