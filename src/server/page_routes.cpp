// The web page. It holds no data, so it needs no token; it asks for one before it calls the API.
#include "server/routes.hpp"
#include "web/assets.hpp"

namespace troth::server {
namespace {

Response file(std::string_view content, std::string_view type) {
  return {200,
          std::string(content),
          type,
          {{"Content-Security-Policy",
            "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
            "base-uri 'none'; form-action 'none'; frame-ancestors 'none'"},
           {"Referrer-Policy", "same-origin"},
           {"Cache-Control", "no-cache"}}};
}

}  // namespace

std::vector<Route> page_routes() {
  std::vector<Route> routes;
  const auto add = [&](const char* path, const char* name, const char* type, Response (*handle)(Call&)) {
    routes.push_back({"GET",
                      path,
                      name,
                      "Part of the web page",
                      Right::none,
                      Runs::at_once,
                      handle,
                      "",
                      type,
                      {{200, "The file."}}});
  };
  for (const auto& [path, name] : {std::pair{"/", "getDeskPage"},
                                   {"/orders", "getOrdersPage"},
                                   {"/attention", "getAttentionPage"},
                                   {"/work", "getWorkPage"},
                                   {"/what-if", "getWhatIfPage"},
                                   {"/supply", "getSupplyPage"},
                                   {"/data", "getDataPage"},
                                   {"/planning", "getPlanningPage"}}) {
    add(path, name, "text/html", [](Call&) { return file(web::index_html(), "text/html; charset=utf-8"); });
  }
  add("/app.js", "getPageScript", "text/javascript",
      [](Call&) { return file(web::app_js(), "text/javascript; charset=utf-8"); });
  add("/app.css", "getPageStyle", "text/css", [](Call&) { return file(web::app_css(), "text/css; charset=utf-8"); });
  add("/icon.svg", "getPageIcon", "image/svg+xml", [](Call&) { return file(web::icon_svg(), "image/svg+xml"); });
  return routes;
}

}  // namespace troth::server
