#pragma once

#include <string>

// Each gives the bytes to one reader. Anything but a return or an InputError is a fault.
namespace ruta::fuzz {

void vrplib(const std::string& bytes);
void solomon(const std::string& bytes);
void sartori(const std::string& bytes);
void cordeau(const std::string& bytes);
void table(const std::string& bytes);
void fleet(const std::string& bytes);
void matrix(const std::string& bytes);
void workbook(const std::string& bytes);
void sheet(const std::string& bytes);
void rules(const std::string& bytes);
void plan(const std::string& bytes);
void vroom(const std::string& bytes);
void problem(const std::string& bytes);
void record(const std::string& bytes);

}  // namespace ruta::fuzz
