# What the host's folders may link. The core links none of these.
find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
pkg_check_modules(GLIB REQUIRED IMPORTED_TARGET glib-2.0>=2.68)
pkg_check_modules(ZIP REQUIRED IMPORTED_TARGET libzip)
pkg_check_modules(DEFLATE REQUIRED IMPORTED_TARGET libdeflate)
pkg_check_modules(ZLIB REQUIRED IMPORTED_TARGET zlib)
pkg_check_modules(JANSSON REQUIRED IMPORTED_TARGET jansson)
pkg_check_modules(SIGROK REQUIRED IMPORTED_TARGET libsigrok)
pkg_check_modules(SIGROKDECODE REQUIRED IMPORTED_TARGET libsigrokdecode)

add_compile_definitions(_GNU_SOURCE)
