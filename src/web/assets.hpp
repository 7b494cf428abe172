// The built page (see web/), carried in the binary.
#pragma once

#include <string_view>

namespace troth::web {

std::string_view index_html();
std::string_view app_js();
std::string_view app_css();
std::string_view icon_svg();
/// With an empty element for the plan's JSON.
std::string_view report_html();

}  // namespace troth::web
