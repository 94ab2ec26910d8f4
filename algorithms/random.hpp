#pragma once

// The simulator draws its noise from the same generator, which therefore lives in sim/.
#include "sim/random.hpp"  // IWYU pragma: export
