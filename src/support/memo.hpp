#pragma once

#include <map>
#include <mutex>

namespace fsi_analytic {

/// Values that are made on first use, by any thread, and then stay where they are.
template <class Key, class Value>
class Memo {
 public:
  /// If `make` throws, nothing is kept.
  template <class Make>
  const Value& get(const Key& key, Make make) {
    const std::scoped_lock lock(mutex_);
    const auto found = known_.find(key);
    return found != known_.end() ? found->second : known_.emplace(key, make()).first->second;
  }

 private:
  std::mutex mutex_;
  std::map<Key, Value> known_;
};

}  // namespace fsi_analytic
