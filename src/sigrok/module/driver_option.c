/* A driver's options, in the form that sigrok-cli takes them. */
#include "internal.h"

static GVariant *parse_pair(const char *text, int (*parse)(const char *, uint64_t *, uint64_t *))
{
    uint64_t numerator = 0;
    uint64_t denominator = 0;
    return parse(text, &numerator, &denominator) == SR_OK
               ? g_variant_new("(tt)", numerator, denominator)
               : NULL;
}

static bool parse_double(const char *text, char stop, const char **rest, double *value)
{
    char *end = NULL;
    *value = g_ascii_strtod(text, &end);
    *rest = end + 1;
    return end != text && *end == stop;
}

static GVariant *parse_value(int type, const char *text)
{
    uint64_t count = 0;
    gint64 integer = 0;
    double low = 0;
    double high = 0;
    switch (type) {
    case SR_T_STRING:
        return g_utf8_validate(text, -1, NULL) ? g_variant_new_string(text) : NULL;
    case SR_T_BOOL:
        return g_variant_new_boolean(!*text || sr_parse_boolstring(text));
    case SR_T_UINT64:
        return g_ascii_isdigit(*text) && sr_parse_sizestring(text, &count) == SR_OK
                   ? g_variant_new_uint64(count)
                   : NULL;
    case SR_T_INT32:
        return g_ascii_string_to_signed(text, 10, 0, INT32_MAX, &integer, NULL)
                   ? g_variant_new_int32((int32_t)integer)
                   : NULL;
    case SR_T_FLOAT:
        return parse_double(text, '\0', &text, &low) ? g_variant_new_double(low) : NULL;
    case SR_T_DOUBLE_RANGE:
        return parse_double(text, '-', &text, &low) && parse_double(text, '\0', &text, &high)
                   ? g_variant_new("(dd)", low, high)
                   : NULL;
    case SR_T_RATIONAL_PERIOD:
        return parse_pair(text, sr_parse_period);
    case SR_T_RATIONAL_VOLT:
        return parse_pair(text, sr_parse_voltage);
    default:
        return NULL;
    }
}

bool driver_option_parse(const char *text, struct sr_config *setting, GError **error)
{
    size_t key_length = strcspn(text, "=");
    g_autofree char *key = g_ascii_strdown(text, (gssize)key_length);
    const char *value = text + key_length + (text[key_length] == '=');
    const struct sr_key_info *info = sr_key_info_name_get(SR_KEY_CONFIG, key);
    if (!info)
        return SIGROK_FAIL(error, "--driver: sigrok has no option '%s'", key);
    GVariant *data = parse_value(info->datatype, value);
    if (!data)
        return SIGROK_FAIL(error, "--driver: '%s' is no value for %s", value, key);
    *setting = (struct sr_config){info->key, g_variant_ref_sink(data)};
    return true;
}
