// What the user sees while a run goes on.
#pragma once

#include <string>

namespace panta::app {

/// Every rank may call it; only the root's prints.
class Console {
 public:
  explicit Console(bool is_root);
  ~Console();
  Console(const Console&) = delete;
  Console& operator=(const Console&) = delete;

  bool is_terminal() const { return is_terminal_; }
  void say(const std::string& line);
  void warn(const std::string& line);
  /// On a terminal, the next line of any kind takes this one's place.
  void show_status(const std::string& line);

 private:
  void erase_status();

  bool is_root_;
  bool is_terminal_;
  bool shows_status_ = false;
};

}  // namespace panta::app
