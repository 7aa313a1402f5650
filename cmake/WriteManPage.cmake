# Fills thetaset.1.in with the program's own --help, so that the two cannot differ.
#
#   cmake -DPROGRAM=... -DVERSION=... -DOUTPUT=... -P WriteManPage.cmake

function(read_help variable)
  execute_process(COMMAND ${PROGRAM} ${ARGN} --help OUTPUT_VARIABLE help COMMAND_ERROR_IS_FATAL ANY)
  set(${variable} "${help}" PARENT_SCOPE)
endfunction()

function(help_as_roff variable command)
  read_help(text ${command})
  string(REPLACE "-" "\\-" text "${text}")
  string(REGEX REPLACE "\nUsage: ([^\n]*)" "\n.PP\n.B \\1" text "${text}")
  string(REGEX REPLACE "\nExample:\n +([^\n]*)" "\n.PP\nExample:\n.IP\n.EX\n\\1\n.EE" text "${text}")
  string(REGEX REPLACE "\n([A-Z][a-z]+):\n" "\n.PP\n.I \\1\n" text "${text}")
  # An entry is a term, then its text after two spaces or on the next line.
  string(REGEX REPLACE "\n  ([^ \n]+( [^ \n]+)*) *[ \n] +" "\n.TP\n.B \\1\n" text "${text}")
  string(REGEX REPLACE "\n+" "\n" text "${text}")
  set(${variable} ".SS ${command}\n${text}" PARENT_SCOPE)
endfunction()

read_help(overview)
string(REGEX MATCH "\nCommands:(\n  [^\n]*)+" table "${overview}")
string(REGEX MATCHALL "\n  [a-z]+" names "${table}")
foreach(name IN LISTS names)
  string(STRIP "${name}" name)
  help_as_roff(section ${name})
  string(APPEND COMMANDS "${section}")
endforeach()
string(STRIP "${COMMANDS}" COMMANDS)
configure_file(${CMAKE_CURRENT_LIST_DIR}/thetaset.1.in ${OUTPUT} @ONLY)
