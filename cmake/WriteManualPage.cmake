# A script: fills TEMPLATE with PROGRAM's help, so that the two cannot disagree, and writes OUTPUT.
cmake_minimum_required(VERSION 3.22)

set(COMMANDS "")
foreach(command solve check convert serve schema list experiment vroom)
  execute_process(COMMAND ${PROGRAM} ${command} --help
    OUTPUT_VARIABLE text COMMAND_ERROR_IS_FATAL ANY)
  string(REGEX REPLACE "^Usage: [^\n]*\n" "" text "${text}")
  # troff takes a line that begins with a full stop or an apostrophe for a request.
  string(REGEX REPLACE "(\n +)([.'])" "\\1\\\\&\\2" text "${text}")
  string(REGEX REPLACE "\n([A-Z][A-Za-z ]*):\n" "\n.SS \\1\n" text "${text}")
  string(REGEX REPLACE "(-[a-z]) \\[ (--[a-z-]+) \\]" "\\1,\\2" text "${text}")
  string(REGEX REPLACE "\n  (-[a-z,-]+( [^ \n]+)?|[a-z]+)" "\n.TP\n.B \\1\n" text "${text}")
  string(REGEX REPLACE " *\n[ \n]*" "\n" text "${text}")
  string(REPLACE ",--" ", --" text "${text}")
  string(REPLACE "-" "\\-" text "${text}")
  string(TOUPPER ${command} title)
  string(APPEND COMMANDS ".SH RUTA ${title}${text}")
endforeach()
string(STRIP "${COMMANDS}" COMMANDS)
configure_file(${TEMPLATE} ${OUTPUT} @ONLY)
