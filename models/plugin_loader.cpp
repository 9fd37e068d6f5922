#include "ruta/models/plugin_loader.hpp"

#include <dlfcn.h>
#include <fmt/format.h>
#include <link.h>

#include <cstring>
#include <filesystem>
#include <fstream>
#include <set>

#include "ruta/models/plugin.hpp"
#include "ruta/problem/errors.hpp"

namespace ruta::models {
namespace {

[[noreturn]] void refuse_plugin(const std::string& file, const std::string& cause) {
  throw InputError(fmt::format("plug-in {}: {}", file, cause));
}

/// Runs a plug-in's code, so that whatever it throws becomes an error that names it.
template <class Call>
void call_plugin(const std::string& file, const std::string& part, Call call) {
  try {
    call();
  } catch (const Gecode::MemoryExhausted&) {
    throw;  // No fault of the plug-in's.
  } catch (const std::exception& error) {
    refuse_plugin(file, fmt::format("{} failed: {}", part, error.what()));
  } catch (...) {
    refuse_plugin(file, part + " failed with an unknown exception");
  }
}

class Enrolment final : public plugin::Registry {
 public:
  Enrolment(std::string file, Extensions& extensions)
      : file_(std::move(file)), extensions_(extensions) {}

  void add_brancher(const char* name, const char* description, plugin::Post post) override {
    extensions_.branchers.push_back(extension(name, description, post));
  }

  void add_constraint(const char* name, plugin::Post post) override {
    extensions_.constraints.push_back(extension(name, nullptr, post));
  }

  void add_fleet_brancher(const char* name, const char* description, plugin::Post post) override {
    add_brancher(name, description, post);
    extensions_.branchers.back().knows_kinds = true;
  }

  void add_plan_constraint(const char* name, plugin::Post post) override {
    add_constraint(name, post);
    extensions_.constraints.back().sees_plan = true;
  }

  void add_propagation(const char* name, const char* description, plugin::Post post) override {
    extensions_.propagations.push_back(extension(name, description, post));
  }

  void add_neighbourhood(const char* name, const char* description, plugin::Move move) override {
    extensions_.neighbourhoods.push_back(extension(name, description, nullptr, move));
  }

 private:
  Extension extension(const char* name, const char* description, plugin::Post post,
                      plugin::Move move = nullptr) const {
    if (name == nullptr || *name == '\0' || (post == nullptr && move == nullptr))
      throw InputError("all that it adds needs a name and a function");
    return {name, description == nullptr ? "" : description, file_, post, move};
  }

  std::string file_;
  Extensions& extensions_;
};

template <class Header>
bool read_header(std::istream& stream, Header& header) {
  return static_cast<bool>(stream.read(reinterpret_cast<char*>(&header), sizeof header));
}

/// dlopen() maps segments without checking that the file holds them, and then dies of SIGBUS.
bool is_cut_short(const std::string& file) {
  std::ifstream stream(file, std::ios::binary);
  ElfW(Ehdr) header{};
  if (!read_header(stream, header) || std::memcmp(header.e_ident, ELFMAG, SELFMAG) != 0 ||
      header.e_phentsize != sizeof(ElfW(Phdr))) {
    return false;  // dlopen() says what is wrong.
  }
  const auto size = std::filesystem::file_size(file);
  stream.seekg(static_cast<std::streamoff>(header.e_phoff));
  for (int i = 0; i < header.e_phnum; ++i) {
    ElfW(Phdr) segment{};
    if (!read_header(stream, segment) || segment.p_offset + segment.p_filesz > size) return true;
  }
  return false;
}

const plugin::Descriptor& open_plugin(const std::string& file) {
  std::error_code error;
  if (!std::filesystem::exists(file, error)) refuse_plugin(file, "no such file");
  if (!std::filesystem::is_regular_file(file, error)) refuse_plugin(file, "not a file");
  if (is_cut_short(file)) refuse_plugin(file, "the file is cut short");

  // A bare name would be looked for among the system's libraries.
  void* library = dlopen(std::filesystem::absolute(file).c_str(), RTLD_NOW | RTLD_LOCAL);
  if (library == nullptr) refuse_plugin(file, fmt::format("cannot be loaded: {}", dlerror()));
  const void* descriptor = dlsym(library, "ruta_plugin");
  if (descriptor == nullptr) refuse_plugin(file, "not a ruta plug-in: it lacks RUTA_PLUGIN(...)");
  return *static_cast<const plugin::Descriptor*>(descriptor);
}

void check_versions(const std::string& file, const plugin::Descriptor& descriptor) {
  if (descriptor.interface_version < 1 ||
      descriptor.interface_version > plugin::interface_version) {
    refuse_plugin(file, fmt::format("built for plug-in interface {}, but this ruta has {}; "
                                    "rebuild it against this ruta",
                                    descriptor.interface_version, plugin::interface_version));
  }
  if (const int version = descriptor.gecode_version; version != GECODE_VERSION_NUMBER) {
    refuse_plugin(
        file, fmt::format("built with Gecode {}.{}.{}, but this ruta uses {}; rebuild it",
                          version / 100'000, version / 100 % 1000, version % 100, GECODE_VERSION));
  }
}

}  // namespace

void Extension::post(plugin::Model& model) const {
  call_plugin(file, fmt::format("'{}'", name), [&] { function(model); });
}

void Extension::shake(plugin::Shake& solution) const {
  call_plugin(file, fmt::format("'{}'", name), [&] { move(solution); });
}

std::string Extension::describe() const {
  return function == nullptr ? name : fmt::format("the constraint '{}' of plug-in {}", name, file);
}

void Extension::refuse(std::string_view cause) const {
  refuse_plugin(file, fmt::format("'{}' {}", name, cause));
}

void Extension::refuse_optional_stops() const {
  refuse(
      "needs a vehicle for every stop, so it cannot be used with prizes, groups or "
      "`allow_unserved`");
}

Extensions load_plugins(const std::vector<std::string>& files) {
  Extensions extensions;
  std::set<const plugin::Descriptor*> seen;
  for (const std::string& file : files) {
    const plugin::Descriptor& descriptor = open_plugin(file);
    if (!seen.insert(&descriptor).second) continue;
    check_versions(file, descriptor);
    Enrolment enrolment(file, extensions);
    call_plugin(file, "registration", [&] { descriptor.enrol(enrolment); });
  }
  return extensions;
}

}  // namespace ruta::models
