#include "tools/problems/files.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <openssl/evp.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <system_error>
#include <utility>

#include "sim/errors.hpp"
#include "tools/problems/limits.hpp"
#include "tools/problems/text/source.hpp"

namespace sparsecube {
namespace {

class Descriptor {
 public:
  explicit Descriptor(int number) : number_(number) {}
  ~Descriptor() { close(); }
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;

  int number() const { return number_; }
  bool close() { return number_ < 0 || ::close(std::exchange(number_, -1)) == 0; }

 private:
  int number_;
};

[[noreturn]] void fail_to(std::string_view verb, const std::filesystem::path& path, int code) {
  throw InputError(
      fmt::format("cannot {} {}: {}", verb, path.string(), std::generic_category().message(code)));
}

bool write_fully(int file, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = ::write(file, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) return false;
    if (written > 0) bytes.remove_prefix(written);
  }
  return true;
}

}  // namespace

Source read_stored(const std::filesystem::path& path) {
  // Opening a pipe that has no writer would otherwise wait for ever.
  const Descriptor file(::open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK));
  struct stat status {};
  if (file.number() < 0 || ::fstat(file.number(), &status) != 0) fail_to("read", path, errno);
  if (S_ISDIR(status.st_mode)) fail_to("read", path, EISDIR);
  Source source{path.string()};
  if (!S_ISREG(status.st_mode)) {
    throw InputError("cannot read " + source.name + ": it is a pipe or device; save it to a file");
  }
  require_within_limit("file_bytes", static_cast<double>(status.st_size),
                       source.name + ": the size in bytes");
  std::string& bytes = source.text;
  bytes.resize(status.st_size);
  std::size_t filled = 0;
  while (filled < bytes.size()) {
    const ssize_t got = ::read(file.number(), bytes.data() + filled, bytes.size() - filled);
    if (got == 0) break;
    if (got < 0 && errno != EINTR) fail_to("read", path, errno);
    if (got > 0) filled += got;
  }
  bytes.resize(filled);
  return source;
}

std::string read_text(const std::filesystem::path& path) {
  return decode(unpack(read_stored(path)), CodePage::refuse).text;
}

void write_file(const std::filesystem::path& path, std::string_view contents) {
  std::error_code error;
  if (path.has_parent_path()) std::filesystem::create_directories(path.parent_path(), error);
  if (error) fail_to("write", path, error.value());
  if (std::filesystem::is_other(path, error)) {
    throw InputError("cannot write " + path.string() + ": it is a pipe or device; name a file");
  }
  const auto draft = path.parent_path() / fmt::format(".sparsecube-{}.part", ::getpid());
  ::unlink(draft.c_str());
  Descriptor file(::open(draft.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666));
  if (file.number() < 0) fail_to("write", path, errno);
  if (!write_fully(file.number(), contents) || !file.close() ||
      ::rename(draft.c_str(), path.c_str()) != 0) {
    const int cause = errno;
    ::unlink(draft.c_str());
    fail_to("write", path, cause);
  }
}

std::string sha256(std::string_view bytes) {
  std::array<unsigned char, 32> digest{};
  if (EVP_Digest(bytes.data(), bytes.size(), digest.data(), nullptr, EVP_sha256(), nullptr) != 1) {
    throw RunError("OpenSSL cannot compute SHA-256");
  }
  std::string text;
  for (const unsigned char byte : digest) text += fmt::format("{:02x}", byte);
  return text;
}

std::string file_sha256(const std::filesystem::path& path) {
  return sha256(read_stored(path).text);
}

}  // namespace sparsecube
