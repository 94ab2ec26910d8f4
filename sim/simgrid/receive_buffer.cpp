#include "sim/simgrid/receive_buffer.hpp"

namespace sparsecube::sim {

bool ReceiveBuffer::claim(Count bytes, std::function<void()> granted) {
  if (waiting_.empty() && take_room(machine_.wire_bytes(bytes))) return true;
  waiting_.emplace_back(machine_.wire_bytes(bytes), std::move(granted));
  return false;
}

void ReceiveBuffer::note_arrival(Letter& letter) {
  letter.filling = filling_;
  arrived_ += machine_.wire_bytes(letter.bytes);
}

void ReceiveBuffer::note_taken(const Letter& letter) {
  if (letter.filling == filling_) free_room(machine_.wire_bytes(letter.bytes));
}

void ReceiveBuffer::clear() {
  ++filling_;
  free_room(arrived_);
}

bool ReceiveBuffer::take_room(double bytes) {
  if (used_ > 0 && used_ + bytes > machine_.buffer_bytes) return false;
  used_ += bytes;
  return true;
}

void ReceiveBuffer::free_room(double bytes) {
  used_ -= bytes;
  arrived_ -= bytes;
  for (; !waiting_.empty() && take_room(waiting_.front().first); waiting_.pop_front()) {
    waiting_.front().second();
  }
}

}  // namespace sparsecube::sim
