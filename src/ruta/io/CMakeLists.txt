find_package(fmt REQUIRED)
find_package(Iconv REQUIRED)
find_package(nlohmann_json 3.10 REQUIRED)

ruta_module(io)
target_link_libraries(ruta_io
  PUBLIC ruta_problem
  PRIVATE ruta_evaluation fmt::fmt Iconv::Iconv libzip::libzip Expat::Expat xlsxwriter::xlsxwriter Clp::Clp
          CoinUtils::CoinUtils
          $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)

# The report is one self-contained page, so its style and script are compiled in.
file(READ output/report/report.css REPORT_STYLE)
file(READ output/report/report.js REPORT_SCRIPT)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS
  output/report/report.css output/report/report.js)
configure_file(output/report/report_assets.hpp.in generated/report_assets.hpp @ONLY)
target_include_directories(ruta_io PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/generated)

file(READ input/cells/words.csv WORDS)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS input/cells/words.csv)
configure_file(input/cells/words_asset.hpp.in generated/words_asset.hpp @ONLY)
