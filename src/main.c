#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>

#include "cli/command.h"
#include "cli/help.h"
#include "cli/named_files.h"
#include "cli/out_of_memory.h"
#include "cli/terminal.h"
#include "input/input_options.h"
#include "report/words.h"
#include "wave/format.h"

#define ROW(name) extern const command_t name##_command;
#include "commands.def"
#undef ROW

static const command_t *commands[] = {
#define ROW(name) &name##_command,
#include "commands.def"
#undef ROW
    NULL,
};

static int by_rank(const void *left, const void *right)
{
    const command_t *const *a = left;
    const command_t *const *b = right;
    return (int)(*a)->rank - (int)(*b)->rank;
}

static const command_t *find_command(const char *name, GError **error)
{
    const char *names[G_N_ELEMENTS(commands)] = {NULL};
    for (size_t i = 0; commands[i]; i++) {
        if (g_ascii_strcasecmp(name, commands[i]->name) == 0)
            return commands[i];
        names[i] = commands[i]->name;
    }
    if (name[0] == '-')
        g_set_error(error, CALL_ERROR, 0, "a command comes before '%s'; --help lists them", name);
    else if (is_one_of(name, "record check"))
        g_set_error(error, CALL_ERROR, 0,
                    "unknown command '%s'; did you mean 'golden %s' for scenarios, or '%s' for an "
                    "analyser's waveform?",
                    name, name, is_one_of(name, "check") ? "verify" : "capture");
    else
        fail_unknown(error, "command", name, names);
    return NULL;
}

static bool is_help_option(const char *word)
{
    return g_ascii_strcasecmp(word, "--help") == 0 || g_str_equal(word, "-h");
}

static bool asks_for_help(const char *const *words)
{
    for (; *words && !g_str_equal(*words, "--"); words++) {
        if (is_help_option(*words))
            return true;
    }
    return false;
}

static char *commands_with_option(const char *name)
{
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    for (size_t i = 0; commands[i]; i++) {
        g_autoptr(options_t) options = options_new(commands[i]->groups);
        if (options_know(options, name))
            g_ptr_array_add(names, (void *)commands[i]->name);
    }
    return names->len ? ws_join_names(names, names->len) : NULL;
}

static bool check_operands(const command_t *command, const options_t *options, GError **error)
{
    const char *operand = options_operands(options, NULL)[0];
    if (!operand || command->operands)
        return true;
    const char *advice = "--help lists them";
    const wave_format_t *format = wave_format_by_ending(operand);
    if (format && format->write && options_know(options, "output"))
        advice = "-o names the output";
    else if (has_ending(operand, ".ini"))
        advice = "'ledsim golden' runs a scenario, and --chipset-file reads parts";
    return FAIL(error, "%s takes only options, not '%s'; %s", command->name, operand, advice);
}

static exit_status_t run_command(const command_t *command, const char *const *words, GError **error)
{
    g_autoptr(options_t) options = options_new(command->groups);
    options_on_unknown(options, commands_with_option);
    if (!options_parse(options, words, error) || !check_operands(command, options, error) ||
        !check_named_files(options, error))
        return STATUS_ERROR;
    return command->run(options, error);
}

static bool reads_captures(const command_t *command)
{
    for (const option_group_t *const *group = command->groups; *group; group++) {
        if (*group == &input_options)
            return true;
    }
    return false;
}

/* `ledsim --complete COMMAND OPTION` prints the names that an option takes, and without an option,
 * the endings of the files that the command reads. It fails silently if there are none. This is
 * private to completion/ledsim.bash, and may change with it. */
static exit_status_t print_completions(const char *const *words)
{
    const command_t *command = words[0] ? find_command(words[0], NULL) : NULL;
    if (!command)
        return STATUS_FAIL;
    option_choices_t *choices = NULL;
    if (words[1]) {
        g_autoptr(options_t) options = options_new(command->groups);
        const option_t *option = options_find(options, words[1] + strspn(words[1], "-"));
        choices = option ? option->choices : NULL;
    } else if (reads_captures(command)) {
        choices = input_ending_at;
    }
    for (size_t i = 0; choices && choices(i); i++)
        puts(choices(i));
    return choices ? STATUS_PASS : STATUS_FAIL;
}

static exit_status_t dispatch(const char *const *words, GError **error)
{
    if (!words[0]) {
        print_overview(stderr, commands);
        return STATUS_ERROR;
    }
    if (is_one_of(words[0], "--version version")) {
        puts("ledsim " LEDSIM_VERSION);
        return STATUS_PASS;
    }
    if (g_str_equal(words[0], "--complete"))
        return print_completions(words + 1);
    bool help_first = is_help_option(words[0]) || g_ascii_strcasecmp(words[0], "help") == 0;
    if (help_first && !words[1]) {
        print_overview(stdout, commands);
        return STATUS_PASS;
    }
    const command_t *command = find_command(words[help_first], error);
    if (!command)
        return STATUS_ERROR;
    if (help_first || asks_for_help(words)) {
        print_help(command);
        return STATUS_PASS;
    }
    return run_command(command, words + 1, error);
}

int main(int argc, char **argv)
{
    /* A file-size limit then fails the write, which is reported like a full disk. */
    signal(SIGXFSZ, SIG_IGN);
    exit_when_out_of_memory();
    qsort(commands, G_N_ELEMENTS(commands) - 1, sizeof(const command_t *), by_rank);

    g_autoptr(GError) error = NULL;
    exit_status_t status = dispatch((const char *const *)argv + (argc > 0), &error);
    progress_clear();
    if ((fflush(stdout) != 0 || ferror(stdout)) && !error)
        g_set_error(&error, CALL_ERROR, 0, "cannot write standard output: %s", g_strerror(errno));
    if (!error)
        return (int)status;
    print_error_line(error->message);
    return STATUS_ERROR;
}
