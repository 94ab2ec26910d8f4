#include "tools/problems/files.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <openssl/evp.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <memory>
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

/// An ordinary file, open for reading.
class InputFile {
 public:
  // Opening a pipe that has no writer would otherwise wait for ever.
  explicit InputFile(const std::filesystem::path& path)
      : path_(path), file_(::open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK)) {
    if (file_.number() < 0 || ::fstat(file_.number(), &status_) != 0) fail_to("read", path, errno);
    if (S_ISDIR(status_.st_mode)) fail_to("read", path, EISDIR);
    if (S_ISREG(status_.st_mode)) return;
    throw InputError("cannot read " + path.string() +
                     ": it is a pipe or device; save it to a file");
  }

  std::size_t size() const { return status_.st_size; }

  /// Fills `bytes`, and shortens it if the file ends first.
  void read_into(std::string& bytes) const {
    std::size_t filled = 0;
    while (filled < bytes.size()) {
      const ssize_t got = ::read(file_.number(), bytes.data() + filled, bytes.size() - filled);
      if (got == 0) break;
      if (got < 0 && errno != EINTR) fail_to("read", path_, errno);
      if (got > 0) filled += got;
    }
    bytes.resize(filled);
  }

 private:
  std::filesystem::path path_;
  Descriptor file_;
  struct stat status_ {};
};

class Sha256 {
 public:
  Sha256() { require(context_ ? EVP_DigestInit_ex(context_.get(), EVP_sha256(), nullptr) : 0); }

  void add(std::string_view bytes) {
    require(EVP_DigestUpdate(context_.get(), bytes.data(), bytes.size()));
  }

  std::string finish() {
    std::array<unsigned char, 32> digest{};
    require(EVP_DigestFinal_ex(context_.get(), digest.data(), nullptr));
    std::string text;
    for (const unsigned char byte : digest) text += fmt::format("{:02x}", byte);
    return text;
  }

 private:
  static void require(int status) {
    if (status != 1) throw RunError("OpenSSL cannot compute SHA-256");
  }

  std::unique_ptr<EVP_MD_CTX, decltype(&EVP_MD_CTX_free)> context_{EVP_MD_CTX_new(),
                                                                   EVP_MD_CTX_free};
};

}  // namespace

Source read_stored(const std::filesystem::path& path) {
  const InputFile file(path);
  Source source{path.string()};
  require_within_limit("file_bytes", static_cast<double>(file.size()),
                       source.name + ": the size in bytes");
  source.text.resize(file.size());
  file.read_into(source.text);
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
  Sha256 hash;
  hash.add(bytes);
  return hash.finish();
}

std::string file_sha256(const std::filesystem::path& path) {
  const InputFile file(path);
  Sha256 hash;
  for (std::string piece(1 << 16, '\0'); !piece.empty(); hash.add(piece)) file.read_into(piece);
  return hash.finish();
}

}  // namespace sparsecube
