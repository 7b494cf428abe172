// The book that a server has open, with the work that belongs to it.
#pragma once

#include "book/replan/background.hpp"
#include "server/jobs.hpp"

namespace troth::server {

/// Each call keeps the one that it began with, as a throwaway book may give way to a new one meanwhile.
struct ServedBook {
  ServedBook(std::unique_ptr<book::Store> store, const book::OpenBookOptions& options, bool throwaway)
      : is_throwaway(throwaway), open_book(std::move(store), options) {}

  bool is_throwaway;
  book::OpenBook open_book;
  Jobs jobs;
  std::unique_ptr<book::BackgroundReplanner> replanner;  // null unless it re-plans in the background
};

}  // namespace troth::server
