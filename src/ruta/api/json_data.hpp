#pragma once

#include "ruta/api/request.hpp"
#include "ruta/io/json.hpp"

// The parts of a problem in JSON, as the readers take them. `path` is for messages.
namespace ruta::api {

/// A cell may hold a matrix of its own, which goes into the submission.
TableInMemory table_in(const io::Json& rows, const std::string& path, Submission& submission);
/// Its values go into the submission.
MatrixInMemory matrix_in(const io::Json& json, const std::string& path, Submission& submission);
std::string rules_in(const io::Json& rules);
std::string plan_in(const io::Json& plan, const std::string& path);
std::string id_in(const io::Json& id, const std::string& path);

}  // namespace ruta::api
