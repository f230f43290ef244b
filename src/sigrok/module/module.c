/* The module's one exported symbol. */
#include "internal.h"

__attribute__((visibility("default"))) const sigrok_module_t SIGROK_MODULE_SYMBOL = {
    .read_file = file_read,
    .list_drivers = device_list_drivers,
    .device_open = device_open,
    .device_title = device_title,
    .device_channels = device_channels,
    .device_disable = device_disable,
    .acquire = device_acquire,
    .device_close = device_close,
    .decoder_new = decoder_new,
    .decoder_send = decoder_send,
    .decoder_free = decoder_free,
};
