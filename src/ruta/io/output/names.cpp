#include "ruta/io/output/names.hpp"

#include "ruta/io/input/addresses.hpp"
#include "ruta/io/input/tables/heading.hpp"

namespace ruta::io {
namespace {

bool has_only_words(const std::string& name, std::string_view words) {
  const Heading heading(name);
  return !heading.words.empty() &&
         std::ranges::all_of(heading.words, [&](const auto& it) { return is_one_of(it, words); });
}

}  // namespace

Names::Names(const Instance& instance)
    : instance_(instance), address_(address_details(instance.problem())) {
  const std::vector<std::string>& details = instance.problem().detail_names;
  const auto found = std::ranges::find_if(details, [](const std::string& it) {
    return has_only_words(it, "name|customer|client|company|store|shop|stop|recipient|of|the");
  });
  if (found != details.end()) name_ = found - details.begin();
}

std::string Names::of(int stop) const {
  const std::string_view name = name_ ? detail(instance_.problem().stops[stop], *name_) : "";
  return name.empty() ? instance_.id(stop) : std::string(name);
}

std::string Names::address(int stop) const {
  return address_of(instance_.problem().stops[stop], address_);
}

bool Names::covers(std::size_t detail) const {
  return detail == name_ || std::ranges::count(address_, detail) > 0;
}

const Detail* driver_among(std::span<const Detail> details) {
  const auto found = std::ranges::find_if(details, [](const Detail& it) {
    return Heading(it.name).has_word("driver") && has_only_words(it.name, "driver|name|s|of|the");
  });
  return found == details.end() ? nullptr : &*found;
}

}  // namespace ruta::io
