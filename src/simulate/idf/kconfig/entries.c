#include "entries.h"

#include "expression.h"

#include <glob.h>
#include <string.h>

#define MAX_FILES 4096 /* so that a file which sources itself ends */
#define TAB_COLUMNS 8

typedef struct {
    char *folder;
    char **lines, **next;
} file_t;

typedef struct {
    const recipe_t *recipe;
    GPtrArray *entries;
    GQueue files; /* of file_t; the head is being read */
    unsigned file_count;
    entry_t *block;  /* the innermost that is open */
    entry_t *latest; /* which properties belong to */
} reader_t;

static void clear_property(void *data)
{
    g_free(((property_t *)data)->value);
    g_free(((property_t *)data)->condition);
}

static void entry_free(void *data)
{
    entry_t *entry = data;
    g_free(entry->name);
    g_array_unref(entry->properties);
    g_free(entry);
}

static void push_file(reader_t *reader, const char *path)
{
    g_autofree char *content = NULL;
    if (++reader->file_count > MAX_FILES || !g_file_test(path, G_FILE_TEST_IS_REGULAR) ||
        !g_file_get_contents(path, &content, NULL, NULL))
        return;
    g_autoptr(GString) text =
        g_string_new(content + (g_str_has_prefix(content, "\xef\xbb\xbf") ? 3 : 0));
    g_string_replace(text, "\r", "", 0);
    static const char *const spellings[] = {"$IDF_TARGET", "${IDF_TARGET}", "$(IDF_TARGET)"};
    for (size_t i = 0; i < G_N_ELEMENTS(spellings); i++)
        g_string_replace(text, spellings[i], reader->recipe->chip->name, 0);
    g_string_replace(text, "\\\n", " ", 0);
    file_t *file = g_new(file_t, 1);
    file->folder = g_path_get_dirname(path);
    file->next = file->lines = g_strsplit(text->str, "\n", -1);
    g_queue_push_head(&reader->files, file);
}

static void source_files(reader_t *reader, const char *quoted)
{
    const file_t *file = g_queue_peek_head(&reader->files);
    g_autofree char *name = kconfig_text(reader->recipe, quoted);
    g_autofree char *folder = g_regex_escape_string(file->folder, -1);
    g_autofree char *pattern = *name == '/' ? g_strdup(name) : g_build_filename(folder, name, NULL);
    glob_t found;
    if (glob(pattern, 0, NULL, &found) == 0) {
        for (size_t i = found.gl_pathc; i-- > 0;)
            push_file(reader, found.gl_pathv[i]);
    }
    globfree(&found);
}

static unsigned indent_of(const char *line)
{
    unsigned column = 0;
    for (; *line == ' ' || *line == '\t'; line++)
        column += *line == ' ' ? 1 : TAB_COLUMNS - column % TAB_COLUMNS;
    return column;
}

/* Help ends before the first line that is indented less than its own first line. */
static void skip_help(file_t *file)
{
    unsigned least = 0;
    for (; *file->next; file->next++) {
        const char *line = *file->next;
        if (!line[strspn(line, " \t")])
            continue;
        if (!least)
            least = MAX(indent_of(line), 1);
        if (indent_of(line) < least)
            break;
    }
}

static void add_entry(reader_t *reader, entry_kind_t kind, const char *name)
{
    entry_t *entry = g_new(entry_t, 1);
    *entry = (entry_t){kind, TYPE_BOOL, name ? g_strconcat("CONFIG_", name, NULL) : NULL,
                       reader->block, g_array_new(FALSE, FALSE, sizeof(property_t))};
    g_array_set_clear_func(entry->properties, clear_property);
    g_ptr_array_add(reader->entries, entry);
    reader->latest = entry;
}

/* The words are a value, and perhaps `if` and a condition. */
static void add_property(entry_t *entry, property_kind_t kind, char **words)
{
    g_autoptr(GString) value = g_string_new(NULL);
    for (; kind != PROPERTY_DEPENDS && *words && !g_str_equal(*words, "if"); words++)
        g_string_append_printf(value, "%s%s", value->len ? " " : "", *words);
    bool skips_if = kind != PROPERTY_DEPENDS && *words;
    property_t property = {kind, g_strdup(value->str), g_strjoinv(" ", words + skips_if)};
    g_array_append_val(entry->properties, property);
}

static void read_property(entry_t *entry, char **words)
{
    static const char *const types[] = {[TYPE_BOOL] = "bool boolean tristate",
                                        [TYPE_NUMBER] = "int float",
                                        [TYPE_HEX] = "hex",
                                        [TYPE_STRING] = "string"};
    bool is_default = g_str_has_prefix(words[0], "def_");
    for (option_type_t type = 0; type < G_N_ELEMENTS(types); type++) {
        if (!is_one_of(words[0] + (is_default ? strlen("def_") : 0), types[type]))
            continue;
        entry->type = type;
        if (words[1])
            add_property(entry, is_default ? PROPERTY_DEFAULT : PROPERTY_PROMPT, words + 1);
    }
    if (!words[1])
        return;
    if (g_str_equal(words[0], "depends"))
        add_property(entry, PROPERTY_DEPENDS, words + 2);
    else if (g_str_equal(words[0], "prompt"))
        add_property(entry, PROPERTY_PROMPT, words + 1);
    else if (g_str_equal(words[0], "default"))
        add_property(entry, PROPERTY_DEFAULT, words + 1);
    else if (g_str_equal(words[0], "select"))
        add_property(entry, PROPERTY_SELECT, words + 1);
}

static void read_line(reader_t *reader, file_t *file, char **words)
{
    if (is_one_of(words[0], "help ---help---")) {
        skip_help(file);
    } else if (is_one_of(words[0], "config menuconfig") && words[1]) {
        add_entry(reader, ENTRY_OPTION, words[1]);
    } else if (is_one_of(words[0], "choice menu if comment")) {
        add_entry(reader, is_one_of(words[0], "choice") ? ENTRY_CHOICE : ENTRY_BLOCK, NULL);
        if (is_one_of(words[0], "if"))
            add_property(reader->latest, PROPERTY_DEPENDS, words + 1);
        if (!is_one_of(words[0], "comment"))
            reader->block = reader->latest;
    } else if (is_one_of(words[0], "endchoice endmenu endif") && reader->block) {
        reader->block = reader->block->parent;
    } else if (is_one_of(words[0], "source rsource osource orsource") && words[1]) {
        source_files(reader, words[1]);
    } else if (reader->latest) {
        read_property(reader->latest, words);
    }
}

static void read_pushed_files(reader_t *reader)
{
    for (file_t *file; (file = g_queue_peek_head(&reader->files));) {
        if (!*file->next) {
            g_strfreev(file->lines);
            g_free(file->folder);
            g_free(g_queue_pop_head(&reader->files));
            continue;
        }
        g_autoptr(GPtrArray) words = kconfig_words(*file->next++);
        g_ptr_array_add(words, NULL);
        if (words->pdata[0])
            read_line(reader, file, (char **)words->pdata);
    }
}

GPtrArray *kconfig_read(const GPtrArray *paths, const recipe_t *recipe)
{
    GPtrArray *entries = g_ptr_array_new_with_free_func(entry_free);
    for (guint i = 0; i < paths->len; i++) {
        reader_t reader = {recipe, entries};
        push_file(&reader, paths->pdata[i]);
        read_pushed_files(&reader);
    }
    return entries;
}
