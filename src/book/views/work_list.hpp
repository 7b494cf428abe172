// The work list: what to make, buy and ship.
#pragma once

#include "book/views/listing.hpp"
#include "io/output/json_writer.hpp"
#include "io/output/sheet.hpp"

namespace troth::book {

const std::vector<QueryField>& work_query_fields();
/// As parse_query.
WorkQuery parse_work_query(const Chain& chain, const std::function<std::string(const std::string&)>& text_of);

/// Finding the orders that the moves serve is most of the work for a long list.
WorkPage list_work(State& state, const WorkQuery& query, bool with_orders = true);
/// By its id or its reference. Throws UnknownOrderError.
WorkItem work_item(State& state, std::string_view name);

const char* name_of(MoveStatus status);
/// make, buy or ship.
const char* work_of(const WorkItem& item);

// In work_output.cpp.
void write_work_item(io::JsonWriter& json, const Chain& chain, const WorkItem& item);
void write_work_page(io::JsonWriter& json, const Chain& chain, const WorkPage& page, const WorkQuery& query);
std::string work_text(const Chain& chain, const WorkPage& page, const WorkQuery& query);
/// One each for make, buy and ship; or, with `as_one`, one for all.
std::vector<io::Sheet> work_sheets(const Chain& chain, const WorkPage& page, bool as_one);

}  // namespace troth::book
