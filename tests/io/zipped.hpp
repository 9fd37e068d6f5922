#pragma once

#include <zip.h>

#include <map>
#include <string>

namespace ruta::testing {

/// A zip archive of these files, by name.
inline std::string zipped(const std::map<std::string, std::string>& files) {
  zip_source_t* buffer = zip_source_buffer_create(nullptr, 0, 0, nullptr);
  zip_source_keep(buffer);
  zip_t* archive = zip_open_from_source(buffer, ZIP_TRUNCATE, nullptr);
  for (const auto& [name, content] : files) {
    const zip_int64_t index = zip_file_add(
        archive, name.c_str(), zip_source_buffer(archive, content.data(), content.size(), 0), 0);
    zip_set_file_compression(archive, index, ZIP_CM_STORE, 0);
  }
  zip_close(archive);
  zip_stat_t facts;
  zip_source_stat(buffer, &facts);
  std::string bytes(facts.size, '\0');
  zip_source_open(buffer);
  zip_source_read(buffer, bytes.data(), bytes.size());
  zip_source_close(buffer);
  zip_source_free(buffer);
  return bytes;
}

/// A workbook of one sheet, from what goes inside the root element of each part.
inline std::string workbook_of(const std::string& sheet, const std::string& strings = {},
                               const std::string& styles = {}) {
  return zipped({{"_rels/.rels",
                  R"(<R><Relationship Id="a" Type="/officeDocument" Target="xl/book.xml"/></R>)"},
                 {"xl/book.xml", R"(<workbook><sheet name="Day" r:id="a"/></workbook>)"},
                 {"xl/_rels/book.xml.rels",
                  R"(<R><Relationship Id="a" Type="/worksheet" Target="/xl/day.xml"/>
                                     <Relationship Id="b" Type="/sharedStrings" Target="strings.xml"/>
                                     <Relationship Id="c" Type="/styles" Target="styles.xml"/></R>)"},
                 {"xl/day.xml", "<worksheet>" + sheet + "</worksheet>"},
                 {"xl/strings.xml", "<sst>" + strings + "</sst>"},
                 {"xl/styles.xml", "<styleSheet>" + styles + "</styleSheet>"}});
}

}  // namespace ruta::testing
