/* Writes the chipset table as JSON for the PulseView decoder. The build runs it. */
#include "ledsim/chipset.h"

#include <jansson.h>
#include <stdlib.h>

static json_t *window_json(ledsim_window_t window)
{
    return json_pack("[II]", (json_int_t)window.min_ns, (json_int_t)window.max_ns);
}

static json_t *bytes_json(const uint8_t *bytes, size_t count)
{
    json_t *array = json_array();
    for (size_t i = 0; i < count; i++)
        json_array_append_new(array, json_integer(bytes[i]));
    return array;
}

static json_t *framing_json(const ledsim_framing_t *framing)
{
    const ledsim_framing_t given = framing ? *framing : (ledsim_framing_t){0};
    return json_pack("{so so si}", "bytes", bytes_json(given.bytes, given.length), "free_bits",
                     bytes_json(given.free_bits, given.length), "pauses", given.pauses);
}

static json_t *chipset_json(const ledsim_chipset_t *chipset)
{
    const ledsim_preamble_t *preamble = &chipset->preamble;
    json_t *windows = json_pack("{so so so so so}", "t0h", window_json(chipset->t0h), "t1h",
                                window_json(chipset->t1h), "t0l", window_json(chipset->t0l), "t1l",
                                window_json(chipset->t1l), "period", window_json(chipset->period));
    json_t *row = json_object();
    json_object_set_new(row, "name", json_string(chipset->name));
    json_object_set_new(row, "aliases", json_string(chipset->aliases ? chipset->aliases : ""));
    json_object_set_new(row, "windows_ns", windows);
    json_object_set_new(row, "reset_min_us", json_integer(chipset->reset_min_us));
    json_object_set_new(row, "order", json_string(chipset->order));
    json_object_set_new(row, "bits_per_channel", json_integer(chipset->bits_per_channel));
    json_object_set_new(row, "idles_high", json_boolean(chipset->idles_high));
    json_object_set_new(row, "reserves_ff", json_boolean(chipset->reserves_ff));
    json_object_set_new(row, "preamble", bytes_json(preamble->bytes, preamble->length));
    json_object_set_new(row, "free_bits", bytes_json(preamble->free_bits, preamble->length));
    json_object_set_new(row, "header", framing_json(chipset->header));
    json_object_set_new(row, "trailer", framing_json(chipset->trailer));
    return row;
}

int main(int argc, char **argv)
{
    if (argc != 2)
        return EXIT_FAILURE;
    json_t *table = json_array();
    for (size_t i = 0; i < ledsim_chipset_count(); i++)
        json_array_append_new(table, chipset_json(ledsim_chipset_at(i)));
    int failed = json_dump_file(table, argv[1], JSON_INDENT(1));
    json_decref(table);
    return failed ? EXIT_FAILURE : EXIT_SUCCESS;
}
