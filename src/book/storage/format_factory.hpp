// How calendars, resources, routings and odd lots are stored. Within one set of tables they refer to each other by
// number.
#pragma once

#include "book/storage/fields.hpp"

namespace troth::book {

/// At the end of a line for a recipe or a lane. A routing follows in lines of its own.
void write_terms(Writer& writer, const TermsPtr& terms);
TermsPtr read_terms(Reader& reader, const ChainData& data);

/// These come before the sites, and the resources and odd lots after the items.
void write_calendars(Writer& writer, const ChainData& data);
void write_resources(Writer& writer, const ChainData& data);
void write_odd_lots(Writer& writer, const ChainData& data);
/// False where the line is none of these.
bool read_factory_line(Reader& reader, std::string_view tag, ChainData& data);
/// Fails unless the id is kNone or that of a calendar that has been read.
void require_calendar(const Reader& reader, CalendarId id, const ChainData& data);

}  // namespace troth::book
