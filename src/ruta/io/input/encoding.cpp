#include "ruta/io/input/encoding.hpp"

#include <iconv.h>

#include <array>
#include <cstdint>

namespace ruta::io {
namespace {

using namespace std::string_view_literals;

struct Marker {
  std::string_view bytes;
  std::string_view meaning;
};

constexpr std::array byte_order_marks{
    Marker{"\xFF\xFE\0\0"sv, "UTF-32LE"}, Marker{"\0\0\xFE\xFF"sv, "UTF-32BE"},
    Marker{"\xFF\xFE", "UTF-16LE"}, Marker{"\xFE\xFF", "UTF-16BE"},
    Marker{"\xEF\xBB\xBF", "UTF-8"}};

constexpr std::array binary_formats{
    Marker{"PK\x03\x04", "a workbook or a zip archive, and not text"},
    Marker{"\xD0\xCF\x11\xE0",
           "an old or an encrypted Excel workbook; save it as plain .xlsx, or as CSV"},
    Marker{"\x1F\x8B", "compressed with gzip; unpack it"},
    Marker{"%PDF-", "a PDF document, not text"}};

constexpr std::array plain_spellings{
    Marker{"\r\r\n", "\n"}, Marker{"\r\n", "\n"},  Marker{"\r", "\n"},
    Marker{"\u00A0", " "},  Marker{"\u2009", " "}, Marker{"\u202F", " "},
    Marker{"\u3000", " "},  Marker{"\u200B", ""},  Marker{"\uFEFF", ""}};

const Marker* marker_at_start(std::string_view bytes, const auto& markers) {
  for (const Marker& marker : markers) {
    if (bytes.starts_with(marker.bytes)) return &marker;
  }
  return nullptr;
}

std::size_t line_after(std::string_view text) {
  return 1 + std::max(std::ranges::count(text, '\n'), std::ranges::count(text, '\r'));
}

struct Conversion {
  std::string text;  ///< As far as the bytes were valid.
  bool complete = false;
};

bool is_known(const std::string& encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding.c_str());
  return reinterpret_cast<std::intptr_t>(converter) != -1 && iconv_close(converter) == 0;
}

Conversion to_utf8(std::string& bytes, const std::string& encoding) {
  if (!is_known(encoding)) return {};
  iconv_t converter = iconv_open("UTF-8", encoding.c_str());
  Conversion result;
  char* input = bytes.data();
  std::size_t unread = bytes.size();
  std::array<char, 4096> block{};
  for (bool more = true; more;) {
    char* output = block.data();
    std::size_t room = block.size();
    // iconv takes time in proportion to the input that it is offered, so offer little.
    const std::size_t offered = std::min(unread, block.size() / 4);
    std::size_t left = offered;
    iconv(converter, &input, &left, &output, &room);
    unread -= offered - left;
    more = left < offered;
    if (unread == 0) iconv(converter, nullptr, nullptr, &output, &room);
    result.text.append(block.data(), output);
  }
  iconv_close(converter);
  // glibc lets through code points beyond Unicode's last.
  const auto beyond = [](unsigned char lead, unsigned char next) {
    return lead > 0xF4 || (lead == 0xF4 && next > 0x8F);
  };
  const auto valid_end = std::ranges::adjacent_find(result.text, beyond);
  result.complete = unread == 0 && valid_end == result.text.end();
  result.text.erase(valid_end, result.text.end());
  return result;
}

/// By the byte-order mark, or by the zeros that ASCII has in UTF-16. Empty if neither shows.
std::string marked_encoding(std::string_view bytes) {
  if (const auto* mark = marker_at_start(bytes, byte_order_marks)) {
    return std::string(mark->meaning);
  }
  if (bytes.size() < 4) return {};
  if (bytes[1] == 0 && bytes[3] == 0) return "UTF-16LE";
  if (bytes[0] == 0 && bytes[2] == 0) return "UTF-16BE";
  return {};
}

/// Western words have few accents in a row. Other scripts have long runs of bytes beyond ASCII,
/// and UTF-8 or a double-byte code page shows as pairs that end in a symbol.
bool looks_western(std::string_view bytes) {
  constexpr std::string_view follows_accents = "\x85\x92\x93\x94\x96\x9A\xA0\xBB";
  int run = 0;
  for (std::size_t at = 0; at < bytes.size(); ++at) {
    run = is_ascii(bytes[at]) ? 0 : run + 1;
    if (run > 3) return false;
    if (run < 2 || !continues_character(bytes[at])) continue;
    const bool latin_utf8 = bytes[at - 1] == '\xC2' || bytes[at - 1] == '\xC3';
    if (latin_utf8 || follows_accents.find(bytes[at]) == std::string_view::npos) return false;
  }
  return true;
}

/// A byte-order mark is no guess, so it alone overrules the user.
std::string obeyed_encoding(const std::string& bytes, const std::string& given, const Text& file) {
  if (const auto* mark = marker_at_start(bytes, byte_order_marks)) {
    if (!upper_case(given).starts_with("UTF")) {
      file.warn(whole_file, "the byte-order mark says {}, so `encoding` does not apply",
                mark->meaning);
    }
    return std::string(mark->meaning);
  }
  if (!upper_case(given).starts_with("UTF") && is_utf8(bytes) &&
      !std::ranges::all_of(bytes, is_ascii))
    file.warn(whole_file, "read as {}, as `encoding` says, but it is valid UTF-8 too", given);
  return given;
}

std::string to_unicode(std::string bytes, const std::string& given, const Text& file) {
  std::string encoding =
      given.empty() ? marked_encoding(bytes) : obeyed_encoding(bytes, given, file);
  if (encoding.empty()) {
    if (std::ranges::all_of(bytes, is_ascii)) return bytes;
    Conversion utf8 = to_utf8(bytes, "UTF-8");
    if (utf8.complete) return std::move(utf8.text);
    if (!looks_western(bytes)) {
      file.fail(line_after(utf8.text),
                "the text is neither UTF-8 nor Windows-1252; save it as UTF-8, or name its "
                "encoding, as in `encoding` cp1251");
    }
    file.note("read as Windows-1252; if names look wrong, give `encoding`");
    encoding = "WINDOWS-1252";
  }
  Conversion result = to_utf8(bytes, encoding);
  if (!result.complete) {
    file.fail(line_after(result.text),
              "the text is not valid {}; save it as UTF-8, or name its encoding with `encoding`",
              encoding);
  }
  return std::move(result.text);
}

/// In place: no replacement is longer than what it replaces.
void simplify_spacing(std::string& text) {
  std::size_t size = 0;
  for (std::string_view rest = text; !rest.empty();) {
    const bool plain = is_ascii(rest.front()) && rest.front() != '\r';
    if (const auto* marker = plain ? nullptr : marker_at_start(rest, plain_spellings)) {
      size += marker->meaning.copy(&text[size], marker->meaning.size());
      rest.remove_prefix(marker->bytes.size());
    } else {
      text[size++] = rest.front();
      rest.remove_prefix(1);
    }
  }
  text.resize(size);
}

}  // namespace

bool is_utf8(std::string bytes) {
  return to_utf8(bytes, "UTF-8").complete;
}

std::optional<std::string> encoding_fault(const std::string& encoding) {
  if (encoding.empty() || is_known(encoding)) return std::nullopt;
  return fmt::format("`encoding` {} is unknown; `iconv -l` lists the names", encoding);
}

std::string decode(std::string bytes, const std::string& encoding, const Text& file) {
  if (const auto* format = marker_at_start(bytes, binary_formats)) {
    file.fail(whole_file, "the file is {}", format->meaning);
  }
  if (const auto fault = encoding_fault(encoding)) file.fail(whole_file, "{}", *fault);
  std::string text = to_unicode(std::move(bytes), encoding, file);
  simplify_spacing(text);
  return text;
}

}  // namespace ruta::io
