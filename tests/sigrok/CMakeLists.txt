ledsim_add_tests(PkgConfig::SIGROK PkgConfig::GLIB)
target_sources(test_sigrok_log PRIVATE ${PROJECT_SOURCE_DIR}/src/sigrok/module/log.c)
target_include_directories(test_sigrok_log PRIVATE ${PROJECT_SOURCE_DIR}/src)

# libsigrokdecode leaks GLib arrays that it makes for a decoder's Python. Only the slow unwinder
# sees through GLib to the Python frame that leaks.supp knows them by.
set_property(TEST sigrok_stock_decoder APPEND
             PROPERTY ENVIRONMENT ASAN_OPTIONS=fast_unwind_on_malloc=0:malloc_context_size=8)
