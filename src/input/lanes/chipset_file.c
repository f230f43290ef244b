#include "chipset_file.h"

#include "chipset_profile.h"
#include "cli/failure.h"

#include <string.h>

#define MAX_PROFILES 1000u
#define MAX_NAME_SIZE 64u
/* The table's first rows have always been built in. A file may be older than any later row, so its
 * own part of the same name takes that one's place. */
#define RESERVED_ROWS 35u

struct catalogue {
    GStringChunk *strings;
    GHashTable *by_name; /* names and aliases, folded */
    GPtrArray *names;    /* the same in order, ending in NULL */
    GPtrArray *parts;    /* of ledsim_chipset_t */
    chipset_profile_t *own;
    size_t own_count;
};

static bool gives_way(const ledsim_chipset_t *holder)
{
    for (size_t i = RESERVED_ROWS; i < ledsim_chipset_count(); i++) {
        if (holder == ledsim_chipset_at(i))
            return true;
    }
    return false;
}

static bool add_name(catalogue_t *catalogue, const char *name, const ledsim_chipset_t *chipset,
                     GError **error)
{
    if (!*name || strlen(name) > MAX_NAME_SIZE || strpbrk(name, " \t,:"))
        return FAIL(error,
                    "'%.40s' cannot be given to --chipset: a name is 1 to %u characters, "
                    "with no space, comma or colon",
                    name, MAX_NAME_SIZE);
    const ledsim_chipset_t *holder = g_hash_table_lookup(catalogue->by_name, name);
    if (holder == chipset)
        return true;
    if (holder && !gives_way(holder))
        return FAIL(error,
                    "the name '%s' is taken; to adjust that part, choose a new name and "
                    "add base = %s",
                    name, holder->name);
    char *kept = g_string_chunk_insert(catalogue->strings, name);
    g_hash_table_insert(catalogue->by_name, kept, (void *)chipset);
    if (holder && g_str_equal(holder->name, name))
        g_ptr_array_remove(catalogue->parts, (void *)holder);
    if (!holder)
        g_ptr_array_insert(catalogue->names, (int)catalogue->names->len - 1, kept);
    return true;
}

static bool add_names(catalogue_t *catalogue, const ledsim_chipset_t *chipset, GError **error)
{
    g_auto(GStrv) aliases = g_strsplit(chipset->aliases ? chipset->aliases : "", " ", -1);
    g_ptr_array_add(catalogue->parts, (void *)chipset);
    bool added = add_name(catalogue, chipset->name, chipset, error);
    for (char **alias = aliases; added && *alias; alias++)
        added = add_name(catalogue, *alias, chipset, error);
    return added;
}

static bool add_section(catalogue_t *catalogue, const wave_ini_t *ini,
                        const wave_ini_section_t *section, GError **error)
{
    const wave_ini_entry_t *entry = wave_ini_entry(section, "base");
    const ledsim_chipset_t *base = entry ? catalogue_find(catalogue, entry->value, error) : NULL;
    if (entry && !base) {
        wave_ini_place_error(ini, entry->line, error);
        return false;
    }
    chipset_profile_t *profile = &catalogue->own[catalogue->own_count++];
    if (!chipset_profile_read(ini, section, base, catalogue->strings, profile, error))
        return false;
    if (add_names(catalogue, &profile->chipset, error))
        return true;
    wave_ini_place_error(ini, section->line, error);
    return false;
}

static bool add_file(catalogue_t *catalogue, const char *path, GError **error)
{
    g_autoptr(wave_ini_t) ini = wave_ini_read(path, error);
    if (!ini)
        return false;
    if (!ini->section_count)
        return FAIL(error, "%s: it defines no chipset; begin each with [NAME]", ini->name);
    if (ini->section_count > MAX_PROFILES)
        return FAIL(error, "%s: it has more than the limit of %u chipsets", ini->name,
                    MAX_PROFILES);
    catalogue->own = g_new0(chipset_profile_t, ini->section_count);
    for (size_t i = 0; i < ini->section_count; i++) {
        if (!add_section(catalogue, ini, &ini->sections[i], error))
            return false;
    }
    return true;
}

catalogue_t *catalogue_new(const char *path, GError **error)
{
    catalogue_t *catalogue = g_new0(catalogue_t, 1);
    catalogue->strings = g_string_chunk_new(1024);
    catalogue->by_name = g_hash_table_new(g_str_hash, g_str_equal);
    catalogue->parts = g_ptr_array_new();
    catalogue->names = g_ptr_array_new();
    g_ptr_array_add(catalogue->names, NULL);
    for (size_t i = 0; i < ledsim_chipset_count(); i++)
        add_names(catalogue, ledsim_chipset_at(i), NULL);
    if (path && !add_file(catalogue, path, error))
        g_clear_pointer(&catalogue, catalogue_free);
    return catalogue;
}

void catalogue_free(catalogue_t *catalogue)
{
    if (!catalogue)
        return;
    g_string_chunk_free(catalogue->strings);
    g_hash_table_unref(catalogue->by_name);
    g_ptr_array_unref(catalogue->names);
    g_ptr_array_unref(catalogue->parts);
    g_free(catalogue->own);
    g_free(catalogue);
}

size_t catalogue_count(const catalogue_t *catalogue)
{
    return catalogue->parts->len;
}

const ledsim_chipset_t *catalogue_at(const catalogue_t *catalogue, size_t index)
{
    return index < catalogue->parts->len ? catalogue->parts->pdata[index] : NULL;
}

const ledsim_chipset_t *const *catalogue_parts(const catalogue_t *catalogue)
{
    return (const ledsim_chipset_t *const *)catalogue->parts->pdata;
}

bool catalogue_has_file(const catalogue_t *catalogue)
{
    return catalogue->own_count > 0;
}

/* For an LED with a clock line, the nearest known name would be a misleading suggestion. */
static bool is_clocked_chipset(const char *name)
{
    return g_regex_match_simple("^(apa10[27]|dotstar|sk9822|hd10[78]|ws280[13]|lpd\\d{4}|p9813)",
                                name, G_REGEX_CASELESS, 0);
}

static bool fail_unknown_chipset(const catalogue_t *catalogue, const char *name, GError **error)
{
    const char *const *names = (const char *const *)catalogue->names->pdata;
    if (is_clocked_chipset(name))
        return FAIL(error, "%s has a clock line, and ledsim is for clockless LEDs", name);
    if (g_ascii_strncasecmp(name, "esp", 3) == 0)
        return FAIL(error,
                    "unknown chipset '%s'; a chipset is an LED part, and --chip names the ESP32",
                    name);
    if (!nearest_name(name, names))
        return FAIL(
            error,
            "unknown chipset '%s'; 'ledsim chipsets' lists them, and --chipset-file adds more",
            name);
    fail_unknown(error, "chipset", name, names);
    return false;
}

const ledsim_chipset_t *catalogue_find(const catalogue_t *catalogue, const char *name,
                                       GError **error)
{
    g_autofree char *folded = wave_text_fold(name);
    const ledsim_chipset_t *chipset = g_hash_table_lookup(catalogue->by_name, folded);
    if (!chipset)
        fail_unknown_chipset(catalogue, name, error);
    return chipset;
}

const ledsim_source_t *catalogue_source(const catalogue_t *catalogue,
                                        const ledsim_chipset_t *chipset)
{
    for (size_t i = 0; i < catalogue->own_count; i++) {
        if (chipset == &catalogue->own[i].chipset)
            return &catalogue->own[i].source;
    }
    return ledsim_chipset_source(chipset);
}
