#include "named_files.h"

#include "wave/format.h"
#include "wave/output.h"

#include <sys/stat.h>
#include <unistd.h>

const char *const input_file_options[] = {"pixels", "expect", "chipset-file", NULL};
static const char *const output_file_options[] = {"output", "junit", "html", NULL};

static bool is_standard_input(const char *path)
{
    return g_str_equal(path, "-") || g_str_equal(path, "/dev/stdin");
}

static bool is_same_node(const struct stat *a, const struct stat *b)
{
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

static bool replaces(const char *output, const char *input)
{
    struct stat old;
    struct stat read;
    return stat(output, &old) == 0 && S_ISREG(old.st_mode) &&
           (is_standard_input(input) ? fstat(STDIN_FILENO, &read) : stat(input, &read)) == 0 &&
           is_same_node(&old, &read);
}

/* Neither need exist yet. Devices such as /dev/null may be shared. */
static bool is_same_output(const char *a, const char *b)
{
    if (g_file_test(a, G_FILE_TEST_EXISTS))
        return replaces(a, b);
    g_autofree char *name_a = g_path_get_basename(a);
    g_autofree char *name_b = g_path_get_basename(b);
    g_autofree char *folder_a = g_path_get_dirname(a);
    g_autofree char *folder_b = g_path_get_dirname(b);
    struct stat status_a;
    struct stat status_b;
    return g_str_equal(name_a, name_b) && stat(folder_a, &status_a) == 0 &&
           stat(folder_b, &status_b) == 0 && is_same_node(&status_a, &status_b);
}

/* In `--junit *.ini` the first input becomes the report's name, and would be overwritten. */
static bool check_report_name(const char *option, const char *path, GError **error)
{
    if (wave_format_by_ending(path) ||
        has_ending(path, ".raw .wav .gz .ini .c .cc .cpp .cxx .h .hpp .ino")) {
        return FAIL(error,
                    "--%s writes a report, and %s is named like an input; try --%s report.%s",
                    option, path, option, g_str_equal(option, "html") ? "html" : "xml");
    }
    return true;
}

static bool can_write(const char *path, GError **error)
{
    /* A pipe is not tried, since closing it again would give its reader an end of file. */
    struct stat status;
    if (stat(path, &status) == 0 && !S_ISREG(status.st_mode) && !S_ISDIR(status.st_mode))
        return true;
    g_autoptr(wave_output_t) trial = wave_output_open(path, error);
    return trial != NULL;
}

static bool check_output(const options_t *options, const char *const *option,
                         const GPtrArray *inputs, GError **error)
{
    const char *path = option_text(options, *option);
    bool is_printed = wave_is_standard_output(path);
    for (const char *const *later = option + 1; *later; later++) {
        const char *other = option_text(options, *later);
        if (other && (is_printed ? wave_is_standard_output(other) : is_same_output(path, other)))
            return FAIL(error, "--%s and --%s both name %s", *option, *later,
                        is_printed ? "standard output" : path);
    }
    if (is_printed) {
        return !option_given(options, "json") ||
               FAIL(error, "--%s %s and --json both need standard output", *option, path);
    }
    for (guint i = 0; i < inputs->len; i++) {
        if (replaces(path, inputs->pdata[i]))
            return FAIL(error, "--%s would replace the input %s; give another name", *option, path);
    }
    /* A waveform needs no trial here, since its writer is opened before the work begins. */
    return g_str_equal(*option, "output") ||
           (check_report_name(*option, path, error) && can_write(path, error));
}

bool check_named_files(const options_t *options, GError **error)
{
    g_autoptr(GPtrArray) inputs = g_ptr_array_new();
    for (const char *const *operand = options_operands(options, NULL); *operand; operand++)
        g_ptr_array_add(inputs, (void *)*operand);
    for (const char *const *option = input_file_options; *option; option++) {
        if (option_given(options, *option))
            g_ptr_array_add(inputs, (void *)option_text(options, *option));
    }
    unsigned piped = 0;
    for (guint i = 0; i < inputs->len; i++)
        piped += is_standard_input(inputs->pdata[i]);
    if (piped > 1)
        return FAIL(error, "only one file can be standard input");

    for (const char *const *option = output_file_options; *option; option++) {
        if (option_given(options, *option) && !check_output(options, option, inputs, error))
            return false;
    }
    return true;
}

void keep_text_out_of_files(const options_t *options)
{
    for (const char *const *option = output_file_options; *option; option++) {
        if (wave_is_standard_output(option_text(options, *option)))
            dup2(STDERR_FILENO, STDOUT_FILENO);
    }
}
