#pragma once

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <string>
#include <vector>

#include "ruta/io/read.hpp"
#include "ruta/problem/errors.hpp"

namespace ruta::testing {

using ::testing::AllOf;
using ::testing::Contains;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::Not;

/// The text with its first `old_part` replaced.
inline std::string with(std::string text, std::string_view old_part, std::string_view new_part) {
  return text.replace(text.find(old_part), old_part.size(), new_part);
}

/// The text with every `old_char` replaced.
inline std::string with_all(std::string_view text, char old_char, std::string_view new_part) {
  std::string result;
  for (const char& c : text) result += c == old_char ? new_part : std::string_view(&c, 1);
  return result;
}

inline std::vector<std::string> ids_of(const Problem& problem) {
  std::vector<std::string> ids;
  for (const Stop& stop : problem.stops) ids.push_back(stop.id);
  return ids;
}

/// Each stop's coordinates and demands, in one list.
inline std::vector<double> numbers_of(const Problem& problem) {
  std::vector<double> numbers;
  for (const Stop& stop : problem.stops) {
    if (stop.location) numbers.insert(numbers.end(), {stop.location->x, stop.location->y});
    numbers.insert(numbers.end(), stop.demand.begin(), stop.demand.end());
  }
  return numbers;
}

/// The message of the InputError that the action throws, or "accepted".
std::string refusal_of(const auto& action) {
  try {
    action();
  } catch (const InputError& error) {
    return error.what();
  }
  return "accepted";
}

/// A test with a folder of its own.
class Scratch : public ::testing::Test {
 protected:
  void SetUp() override {
    std::string pattern = std::filesystem::temp_directory_path() / "ruta-test-XXXXXX";
    ASSERT_NE(mkdtemp(pattern.data()), nullptr);
    folder = pattern;
  }
  void TearDown() override { std::filesystem::remove_all(folder); }

  std::filesystem::path save(const std::string& name, const std::string& bytes) {
    std::ofstream(folder / name, std::ios::binary) << bytes;
    return folder / name;
  }

  Instance load(const std::string& bytes) {
    notes.clear();
    return read_instance(save("input", bytes), options, &notes);
  }
  Problem read(const std::string& bytes) { return load(bytes).problem(); }
  std::string refusal(const std::string& bytes) {
    return refusal_of([&] { load(bytes); });
  }

  /// A change to a good file, and the message that it must get.
  struct Fault {
    std::string_view old_part;
    std::string_view new_part;
    std::string message;
  };
  void expect_refusals(const std::string& good, std::initializer_list<Fault> faults) {
    EXPECT_EQ(refusal(good), "accepted");
    for (const Fault& fault : faults) {
      EXPECT_THAT(refusal(with(good, fault.old_part, fault.new_part)), HasSubstr(fault.message));
    }
  }

  std::filesystem::path folder;
  ReadOptions options;
  std::vector<std::string> notes;
};

}  // namespace ruta::testing
