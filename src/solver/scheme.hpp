#pragma once

namespace fsi_analytic {

enum class Scheme { euler, bdf2 };

}  // namespace fsi_analytic
