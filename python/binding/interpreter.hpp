#pragma once

#include <pybind11/pybind11.h>

#include <span>
#include <string>
#include <vector>

#include "tools/sweep/packed.hpp"
#include "tools/sweep/sweep.hpp"

/// How the library and the interpreter live together. Python's functions run only in workers.
namespace sparsecube::python {
namespace py = pybind11;

/// What a thread usually has, and Python's limit on recursion counts on.
inline constexpr int stack_kilobytes = 8192;

/// Options under which a worker is a sound copy of the interpreter that has `functions`, and Ctrl-C
/// stops the work. `functions` must outlive them.
SweepOptions options_for(py::handle functions, int jobs, double timeout);

/// Throws InputError in a worker, whose SimGrid is in use.
void require_outside_worker();

/// In a worker: the function that the package set aside under a key and a label.
py::object function_named(const std::string& key, const std::string& label);

/// In a worker: calls `action`, and turns a Python exception into a RunError with its traceback.
void as_user_code(const std::string& who, const std::function<void()>& action);

/// Bytes that are not UTF-8 are replaced.
py::str decoded(std::string_view text);

template <class T>
py::bytes to_bytes(const std::vector<T>& items) {
  return {bytes_of(items).data(), bytes_of(items).size()};
}

/// The entries of a contiguous array of that type, as the package makes them.
template <class T>
std::vector<T> entries_of(const py::buffer& array) {
  const py::buffer_info view = array.request();
  if (view.itemsize != sizeof(T) || PyBuffer_IsContiguous(view.view(), 'C') == 0) {
    throw py::type_error("the array has the wrong type, or gaps");
  }
  const T* first = static_cast<const T*>(view.ptr);
  return {first, first + view.size};
}

}  // namespace sparsecube::python
