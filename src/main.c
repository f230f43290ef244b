#include <errno.h>
#include <signal.h>
#include <stdlib.h>

#include "cli/command.h"
#include "cli/help.h"
#include "cli/terminal.h"

#define COMMAND(name) extern const command_t name;
#include "commands.def"
#undef COMMAND

static const command_t *commands[] = {
#define COMMAND(name) &(name),
#include "commands.def"
#undef COMMAND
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

static exit_status_t run_command(const command_t *command, const char *const *words, GError **error)
{
    g_autoptr(options_t) options = options_new(command->groups);
    if (!options_parse(options, words, error))
        return STATUS_ERROR;
    const char *operand = options_operands(options, NULL)[0];
    if (operand && !command->operands) {
        g_set_error(error, CALL_ERROR, 0, "%s takes only options, and '%s' is none; see %s --help",
                    command->name, operand, command->name);
        return STATUS_ERROR;
    }
    return command->run(options, error);
}

static exit_status_t dispatch(const char *const *words, GError **error)
{
    if (!words[0]) {
        print_overview(stderr, commands);
        return STATUS_ERROR;
    }
    if (g_ascii_strcasecmp(words[0], "--version") == 0) {
        puts("ledsim " LEDSIM_VERSION);
        return STATUS_PASS;
    }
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
    qsort(commands, G_N_ELEMENTS(commands) - 1, sizeof(const command_t *), by_rank);

    g_autoptr(GError) error = NULL;
    exit_status_t status = dispatch((const char *const *)argv + (argc > 0), &error);
    progress_clear();
    if ((fflush(stdout) != 0 || ferror(stdout)) && !error)
        g_set_error(&error, CALL_ERROR, 0, "cannot write standard output: %s", g_strerror(errno));
    if (!error)
        return (int)status;
    g_autofree char *message = printable(error->message);
    fprintf(stderr, "ledsim: %s\n", message);
    return STATUS_ERROR;
}
