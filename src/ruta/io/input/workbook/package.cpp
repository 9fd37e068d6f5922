#include "ruta/io/input/workbook/package.hpp"

#include <expat.h>
#include <zip.h>

#include <cstring>
#include <exception>
#include <vector>

#include "ruta/io/input/text.hpp"
#include "ruta/problem/errors.hpp"

namespace ruta::io {
namespace {

/// A workbook's elements lie a dozen deep, and its tags are short. Expat keeps both in memory.
constexpr int deepest_element = 100;
constexpr std::size_t longest_tag = std::size_t{1} << 22U;

std::string_view local_name(std::string_view name) {
  return name.substr(name.find(':') + 1);
}

/// Calls a visitor from Expat, through which no exception may pass.
class XmlParser {
 public:
  explicit XmlParser(const XmlVisitor& visitor) : visitor_(visitor) {
    if (!parser_) throw std::bad_alloc();
    XML_SetUserData(parser_.get(), this);
    XML_SetElementHandler(parser_.get(), on_open, on_close);
    XML_SetCharacterDataHandler(parser_.get(), on_text);
    XML_SetStartDoctypeDeclHandler(parser_.get(), on_doctype);
  }

  /// Returns what is wrong with the XML, if anything. An empty block is the last.
  std::string_view feed(std::string_view block) {
    unparsed_ += block.size();
    const XML_Status status = XML_Parse(parser_.get(), block.data(), static_cast<int>(block.size()),
                                        block.empty() ? 1 : 0);
    if (thrown_) std::rethrow_exception(thrown_);
    if (unparsed_ > longest_tag) return "a tag is too long";
    if (status == XML_STATUS_OK || !fault_.empty()) return fault_;
    return XML_ErrorString(XML_GetErrorCode(parser_.get()));
  }

 private:
  static void guarded(void* user, const auto& action) {
    XmlParser& self = *static_cast<XmlParser*>(user);
    if (self.thrown_ || !self.fault_.empty()) return;
    self.unparsed_ = 0;
    try {
      action(self);
    } catch (...) {
      self.thrown_ = std::current_exception();
    }
    if (self.thrown_ || !self.fault_.empty()) XML_StopParser(self.parser_.get(), XML_FALSE);
  }

  static void on_open(void* user, const char* name, const char** attributes) {
    guarded(user, [&](XmlParser& self) {
      if (++self.depth_ > deepest_element) self.fault_ = "elements are nested too deeply";
      self.visitor_.open({local_name(name), attributes});
    });
  }

  static void on_close(void* user, const char* name) {
    guarded(user, [&](XmlParser& self) {
      --self.depth_;
      self.visitor_.close(local_name(name));
    });
  }

  static void on_text(void* user, const char* text, int size) {
    guarded(user, [&](XmlParser& self) {
      self.visitor_.text({text, static_cast<std::size_t>(size)});
    });
  }

  /// Only a DOCTYPE can declare entities, which could expand without end or name other files.
  static void on_doctype(void* user, const char* /*name*/, const char* /*system*/,
                         const char* /*id*/, int /*subset*/) {
    guarded(user, [](XmlParser& self) { self.fault_ = "a DOCTYPE is not allowed"; });
  }

  const XmlVisitor& visitor_;
  std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser_{XML_ParserCreate(nullptr),
                                                                  XML_ParserFree};
  std::exception_ptr thrown_;
  std::string_view fault_;
  std::size_t unparsed_ = 0;
  int depth_ = 0;
};

}  // namespace

std::string_view Tag::operator[](std::string_view attribute) const {
  for (const char** pair = attributes; *pair != nullptr; pair += 2) {
    const char* colon = std::strchr(pair[0], ':');
    const char* local = colon != nullptr ? colon + 1 : pair[0];
    if (*local == attribute.front() && local == attribute) return pair[1];
  }
  return {};
}

Package::Package(std::string name, std::string bytes)
    : name_(std::move(name)), bytes_(std::move(bytes)), archive_(nullptr, zip_discard) {
  zip_source_t* source = zip_source_buffer_create(bytes_.data(), bytes_.size(), 0, nullptr);
  if (source != nullptr) archive_.reset(zip_open_from_source(source, ZIP_RDONLY, nullptr));
  if (archive_) return;
  zip_source_free(source);
  fail("the workbook is damaged or cut short");
}

bool Package::has(const std::string& part) const {
  return zip_name_locate(archive_.get(), part.c_str(), ZIP_FL_NOCASE) >= 0;
}

void Package::parse(const std::string& part, const XmlVisitor& visitor) {
  const auto refuse = [&](std::string_view cause) {
    fail(fmt::format("the workbook is damaged, in {}: {}", in_quotes(part), cause));
  };
  const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file(
      zip_fopen(archive_.get(), part.c_str(), ZIP_FL_NOCASE), zip_fclose);
  if (!file) refuse(zip_strerror(archive_.get()));
  XmlParser parser(visitor);
  std::vector<char> block(std::size_t{1} << 16U);
  for (zip_int64_t size = 1; size > 0;) {
    size = zip_fread(file.get(), block.data(), block.size());
    if (size < 0) refuse(zip_file_strerror(file.get()));
    // Counted as it comes, since the sizes that an archive states may be false.
    if ((unpacked_ += size) > most_unpacked_bytes)
      fail("the workbook unpacks to over 1 GiB, which is the limit");
    const std::string_view fault = parser.feed({block.data(), static_cast<std::size_t>(size)});
    if (!fault.empty()) refuse(fault);
  }
}

void Package::fail(std::string_view cause) const {
  throw InputError(fmt::format("{}: {}", name_, cause));
}

}  // namespace ruta::io
