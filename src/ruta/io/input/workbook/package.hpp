#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <string>
#include <string_view>

struct zip;

namespace ruta::io {

/// The most that may be unpacked from one workbook, and the most text that one sheet may come to.
inline constexpr std::size_t most_unpacked_bytes = std::size_t{1} << 30U;

/// A start tag. Names have no namespace prefix.
struct Tag {
  std::string_view name;
  const char** attributes;

  /// Empty if it is absent.
  [[nodiscard]] std::string_view operator[](std::string_view attribute) const;
};

struct XmlVisitor {
  std::function<void(const Tag&)> open;
  std::function<void(std::string_view name)> close = [](std::string_view) {};
  std::function<void(std::string_view)> text = [](std::string_view) {};
};

/// A zip archive of XML files, which are parsed as they are unpacked. Throws InputError.
class Package {
 public:
  Package(std::string name, std::string bytes);

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] bool has(const std::string& part) const;
  void parse(const std::string& part, const XmlVisitor& visitor);
  [[noreturn]] void fail(std::string_view cause) const;

 private:
  std::string name_;
  std::string bytes_;
  std::unique_ptr<zip, void (*)(zip*)> archive_;
  std::size_t unpacked_ = 0;
};

}  // namespace ruta::io
