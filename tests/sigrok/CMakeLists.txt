ledsim_add_tests()

# libsigrokdecode leaks an array for a decoder that is stopped while it waits. Only the slow
# unwinder sees through GLib to the Python frame that leaks.supp knows it by.
set_property(TEST sigrok_stock_decoder APPEND
             PROPERTY ENVIRONMENT ASAN_OPTIONS=fast_unwind_on_malloc=0:malloc_context_size=8)
