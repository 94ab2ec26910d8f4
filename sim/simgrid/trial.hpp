#pragma once

#include <sys/mman.h>

#include <functional>
#include <new>
#include <optional>
#include <span>
#include <string>

/// SimGrid aborts on many mistakes in a platform, so whatever may meet one is tried in a child.
namespace sparsecube::sim {

/// Calls `action` in a child process. Returns SimGrid's complaint if the child throws or dies.
std::optional<std::string> failure_of(const std::function<void()>& action);

/// Zeroed values that a child process can write for its parent.
template <class T>
class SharedArray {
 public:
  explicit SharedArray(std::size_t size) {
    void* memory =
        mmap(nullptr, size * sizeof(T), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (memory == MAP_FAILED) throw std::bad_alloc();
    values_ = {static_cast<T*>(memory), size};
  }
  ~SharedArray() { munmap(values_.data(), values_.size_bytes()); }
  SharedArray(const SharedArray&) = delete;
  SharedArray& operator=(const SharedArray&) = delete;

  T& operator[](std::size_t k) const { return values_[k]; }

 private:
  std::span<T> values_;
};

}  // namespace sparsecube::sim
