thetaset_add_module(certificate
  SOURCES base64.cpp check_set.cpp json_events.cpp load.cpp save.cpp verify.cpp
  USES checker io)
target_link_libraries(thetaset_certificate PRIVATE nlohmann_json::nlohmann_json)
