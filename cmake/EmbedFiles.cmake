# Writes to OUTPUT the function ruta::web::assets(), which gives the FILES under their NAMES.
set(entries "")
foreach(name file IN ZIP_LISTS NAMES FILES)
  file(READ ${file} bytes HEX)
  string(REGEX REPLACE ".." "\\\\x\\0" bytes "${bytes}")
  string(APPEND entries "  {\"${name}\", \"${bytes}\"sv},\n")
endforeach()
file(WRITE ${OUTPUT} "#include \"ruta/web/assets.hpp\"
using namespace std::literals;
constexpr ruta::web::Asset all[] = {\n${entries}};
std::span<const ruta::web::Asset> ruta::web::assets() { return all; }\n")
