#include "cmake_run.h"

#include "cli/terminal.h"
#include "esp_idf_version.h"
#include "simulate/build/diagnosis.h"

#include <string.h>

/* Groups: the file, its line, and the indented lines of the message. */
#define CMAKE_ERROR "^CMake Error (?:at|in) (.+?)(:\\d+)?(?: \\(\\w+\\))?:\\n((?:  .*\\n|\\n)+)"

/* The first call on the stack that is not in one of our scripts. Groups: the file and its line. */
#define OWN_SCRIPT "/idf-cmake/tools/cmake/"
#define USERS_CALL "^  (?!.*" OWN_SCRIPT ")(.+?)(:\\d+) \\(\\w+\\)$"

/* A bracket argument takes any text as it is. */
static void add_setting(GString *script, const char *name, const char *value)
{
    g_string_append_printf(script, "set(%s [======[%s]======])\n", name, value);
}

static void add_folders(GString *script, const workspace_t *workspace, const char *name,
                        const GPtrArray *folders)
{
    for (guint i = 0; folders && i < folders->len; i++) {
        g_autofree char *alias = workspace_alias(workspace, folders->pdata[i]);
        g_string_append_printf(script, "list(APPEND %s %s)\n", name, alias);
    }
}

/* CMake has an option that is off as an empty string, and a string without its quotes. */
static void add_option(void *name, void *value, void *script)
{
    const char *text = g_str_equal(value, "n") ? "" : value;
    size_t length = strlen(text);
    g_autofree char *bare =
        length >= 2 && *text == '"' ? g_strndup(text + 1, length - 2) : g_strdup(text);
    add_setting(script, name, bare);
}

static bool write_settings(const cmake_run_t *run, const recipe_t *recipe,
                           const idf_folders_t *folders, cmake_pass_t pass, GError **error)
{
    g_autoptr(GString) script = g_string_new(NULL);
    add_setting(script, "LEDSIM_PASS", pass == PASS_FIND ? "find" : "describe");
    add_setting(script, "IDF_VERSION_MAJOR", G_STRINGIFY(ESP_IDF_VERSION_MAJOR));
    add_setting(script, "IDF_VERSION_MINOR", G_STRINGIFY(ESP_IDF_VERSION_MINOR));
    add_setting(script, "IDF_VERSION_PATCH", G_STRINGIFY(ESP_IDF_VERSION_PATCH));
    if (recipe->chip)
        add_setting(script, "IDF_TARGET", recipe->chip->name);
    const char *real_idf = g_getenv("IDF_PATH");
    if (real_idf && *real_idf) {
        g_autofree char *alias = workspace_alias(&run->workspace, real_idf);
        add_setting(script, "LEDSIM_REAL_IDF", alias);
    }
    if (folders->project)
        g_string_append(script, "set(LEDSIM_PROJECT ${CMAKE_SOURCE_DIR})\n");
    add_folders(script, &run->workspace, "LEDSIM_MAINS", folders->mains);
    add_folders(script, &run->workspace, "LEDSIM_LIBRARIES", folders->libraries);
    if (pass == PASS_DESCRIBE)
        g_hash_table_foreach(recipe->config, add_option, script);
    g_autofree char *path = g_build_filename(run->workspace.folder, "settings.cmake", NULL);
    return g_file_set_contents_full(path, script->str, -1, G_FILE_SET_CONTENTS_NONE, 0600, error);
}

static bool fail_in_cmake(const cmake_run_t *run, const char *top, const char *output,
                          GError **error)
{
    g_autoptr(GRegex) regex = g_regex_new(CMAKE_ERROR, G_REGEX_RAW | G_REGEX_MULTILINE, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    if (!g_regex_match(regex, output, 0, &match)) {
        print_styled(stderr, STYLE_PLAIN, "%s", output);
        return FAIL(error, "CMake cannot read the project, for the reason above");
    }
    g_autofree char *innermost = g_match_info_fetch(match, 1);
    g_autoptr(GRegex) users_call =
        g_regex_new(USERS_CALL, G_REGEX_RAW | G_REGEX_MULTILINE, 0, NULL);
    g_autoptr(GMatchInfo) call = NULL;
    bool is_called = strstr(innermost, OWN_SCRIPT) && g_regex_match(users_call, output, 0, &call);
    g_autofree char *file = g_match_info_fetch(is_called ? call : match, 1);
    g_autofree char *line = g_match_info_fetch(is_called ? call : match, 2);
    g_autofree char *lines = g_match_info_fetch(match, 3);
    char *aside = strstr(lines, "Tried extensions");
    if (aside)
        *aside = '\0';
    g_autofree char *whole = g_canonicalize_filename(file, top);
    g_autofree char *path = workspace_real_path(&run->workspace, whole);
    g_autofree char *place = shorten_paths(path);
    g_autoptr(GRegex) blanks = g_regex_new("\\s+", G_REGEX_RAW, 0, NULL);
    g_autofree char *cause =
        g_regex_replace_literal(blanks, g_strstrip(lines), -1, 0, " ", 0, NULL);
    return FAIL(error, "%s%s: %s", place, line, cause);
}

bool cmake_run(cmake_run_t *run, const recipe_t *recipe, const idf_folders_t *folders,
               cmake_pass_t pass, GError **error)
{
    g_autofree char *cmake = g_find_program_in_path("cmake");
    if (!cmake)
        return FAIL(error, "simulate needs cmake to read an ESP-IDF project or component, and it "
                           "is not on the PATH; install it, or name the source files");
    if (!workspace_open(&run->workspace, recipe->cache, error) ||
        !write_settings(run, recipe, folders, pass, error))
        return false;
    g_autofree char *scripts = g_build_filename(recipe->kit, "idf-cmake", NULL);
    g_autofree char *idf_path = workspace_alias(&run->workspace, scripts);
    g_autofree char *top =
        workspace_alias(&run->workspace, folders->project ? folders->project : scripts);
    run->build_folder = g_build_filename(run->workspace.folder, "build", NULL);
    g_autoptr(GPtrArray) command = words_new();
    words_add(command, cmake, "-E", "env", NULL);
    words_add_printf(command, "IDF_PATH=%s", idf_path);
    words_add_printf(command, "IDF_TARGET=%s", recipe->chip ? recipe->chip->name : "");
    /* CMake only configures here and builds nothing, so `true` stands in for make. */
    words_add(command, cmake, "-S", top, "-B", run->build_folder, "-G", "Unix Makefiles",
              "-DCMAKE_MAKE_PROGRAM=true", "-DCMAKE_TOOLCHAIN_FILE=", "-Wno-dev", "-Wno-deprecated",
              "-DCMAKE_POLICY_VERSION_MINIMUM=3.5", "--no-warn-unused-cli", "--log-level=ERROR",
              NULL);
    g_autofree char *output = NULL;
    if (!run_tool(command, &output))
        return fail_in_cmake(run, top, output, error);
    g_autofree char *path = g_build_filename(run->workspace.folder, "answers.txt", NULL);
    g_autofree char *text = NULL;
    if (!g_file_get_contents(path, &text, NULL, NULL))
        return FAIL(error,
                    "%s: its CMakeLists.txt must include ESP-IDF's project.cmake, and then "
                    "call project()",
                    folders->project);
    run->answers = g_strsplit(text, "\n", -1);
    return true;
}

void cmake_run_clear(cmake_run_t *run)
{
    workspace_clear(&run->workspace);
    g_free(run->build_folder);
    g_strfreev(run->answers);
}

GPtrArray *cmake_texts(const cmake_run_t *run, const char *key)
{
    GPtrArray *values = words_new();
    for (char **line = run->answers; *line; line++) {
        if (g_str_has_prefix(*line, key) && (*line)[strlen(key)] == ' ')
            words_add(values, *line + strlen(key) + 1, NULL);
    }
    return values;
}

GPtrArray *cmake_paths(const cmake_run_t *run, const char *key)
{
    g_autoptr(GPtrArray) texts = cmake_texts(run, key);
    GPtrArray *paths = words_new();
    for (guint i = 0; i < texts->len; i++)
        g_ptr_array_add(paths, workspace_real_path(&run->workspace, texts->pdata[i]));
    return paths;
}
