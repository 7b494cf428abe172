// A workbook is a zip archive of XML parts. Only this class calls minizip and Expat.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <string_view>

namespace troth::io {

/// Names are without their prefixes.
struct XmlElement {
  std::string_view name;
  const char** attributes = nullptr;

  /// Empty where the element lacks it. A name with a prefix must match in full.
  std::string_view operator[](std::string_view attribute) const;
  /// An attribute that is a whole number; a larger one than any ceiling is cut to 2^32.
  std::size_t count(std::string_view attribute, std::size_t absent) const;
};

struct XmlListener {
  std::function<void(const XmlElement&)> on_start;
  std::function<void(std::string_view name)> on_end;
  std::function<void(std::string_view text)> on_text;
};

/// Parts are unpacked and parsed as a stream, so none is ever whole in memory. Everything throws InputError.
class ZipPackage {
 public:
  /// The bytes must outlive the package.
  ZipPackage(std::string file, std::string_view bytes);
  ~ZipPackage();

  const std::string& file() const { return file_; }
  bool has(const std::string& part) const;
  void read(const std::string& part, const XmlListener& listener);
  [[noreturn]] void reject(const std::string& cause) const;

 private:
  struct Archive;
  std::string file_;
  std::unique_ptr<Archive> archive_;
  std::size_t unpacked_ = 0;
};

}  // namespace troth::io
