// What the commands that quote share: their flags, and how they print answers.
#pragma once

#include <chrono>

#include "cli/common.hpp"
#include "io/output/sheet.hpp"
#include "promise/replay.hpp"

namespace troth::cli {

/// The command's own flags, then --effort, --objective, --method, --time-limit and --seed.
std::vector<Flag> with_quote_flags(std::vector<Flag> own);
QuoteOptions quote_options(const Arguments& arguments);

/// A flag for each column of an order.
std::vector<Flag> order_flags(bool are_required);
/// Throws InputError, naming the flag.
Order order_from_flags(const Chain& chain, const Arguments& arguments);

void print_answer(const Chain& chain, const Order& order, const Answer& answer, const Arguments& arguments);

/// Promises the rows in turn and prints each answer, with a progress bar on a terminal. `answers` gets them too.
promise::Tally print_answers(const Chain& chain, std::span<const OrderRow> rows, const promise::Promising& promising,
                             const Arguments& arguments, io::Sheet* answers = nullptr);
/// To standard output, or to standard error under --json.
void print_summary(const promise::Tally& tally, Money cost, double seconds, const Arguments& arguments);

Flag batch_flag();
/// A batch's time limit is on the whole command.
QuoteOptions with_time_left(QuoteOptions options, std::chrono::steady_clock::time_point began);
/// As `print_summary`; under --json it is one line of JSON.
void print_batch_summary(const BatchAnswers& batch, const Arguments& arguments);

}  // namespace troth::cli
