// Whole files in and out.
#pragma once

#include <span>
#include <string>
#include <string_view>

namespace troth::io {

struct NamedBytes {
  std::string name;
  std::string bytes;
};

/// An empty file that is removed with this object, for libraries that take only a file's name.
class TemporaryFile {
 public:
  TemporaryFile();
  TemporaryFile(const TemporaryFile&) = delete;
  TemporaryFile& operator=(const TemporaryFile&) = delete;
  ~TemporaryFile();
  const std::string& path() const { return path_; }

 private:
  std::string path_;
};

/// In lower case, with its dot: ".xlsx".
std::string extension_of(const std::string& path);

/// "-" is standard input. Throws InputError where the file can't be read, or is too large.
std::string read_file(const std::string& path);
/// The file appears whole or not at all. Throws std::system_error.
void write_file(const std::string& path, std::string_view content);
/// The same for several files: none is replaced until all have been written.
void write_files(std::span<const NamedBytes> files);
/// Throws InputError where `write_file` is bound to fail, so that a long run need not end in it.
void require_writable(const std::string& path);

}  // namespace troth::io
