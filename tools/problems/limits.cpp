#include "tools/problems/limits.hpp"
