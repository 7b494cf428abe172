#include "web/assets.hpp"

// The assembler reads each file as it is, which is far quicker than compiling it as an array.
#define TROTH_EMBED(name, file)                                                                                    \
  asm(".pushsection .rodata\ntroth_web_" #name ":\n.incbin \"" TROTH_WEB_DIR "/" file "\"\n.byte 0\n.popsection"); \
  extern "C" __attribute__((visibility("hidden"))) const char troth_web_##name[];                                  \
  std::string_view troth::web::name() { return troth_web_##name; }

TROTH_EMBED(index_html, "index.html")
TROTH_EMBED(app_js, "app.js")
TROTH_EMBED(app_css, "app.css")
TROTH_EMBED(icon_svg, "icon.svg")
TROTH_EMBED(report_html, "report.html")
