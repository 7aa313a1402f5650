# The verifier must not link what finds proofs: no reduce, solver or rounding here.
thetaset_add_module(certificate
  SOURCES json_events.cpp load.cpp replay.cpp save.cpp verify.cpp
  USES evidence definite io)
target_link_libraries(thetaset_certificate PRIVATE nlohmann_json::nlohmann_json)
