#include "help.h"

#include "terminal.h"

#define HELP_COLUMN 26

void print_overview(FILE *stream, const command_t *const *commands)
{
    fputs("ledsim simulates and checks the waveforms of WS28xx LED strips.\n\n", stream);
    print_styled(stream, STYLE_HEADING, "Usage:");
    fputs(" ledsim COMMAND [OPTION...]\n\n", stream);
    for (; *commands; commands++)
        fprintf(stream, "  %-9s %s\n", (*commands)->name, (*commands)->summary);
    fputs("\n'ledsim COMMAND --help' lists a command's options, with examples.\n"
          "Exit status: 0 pass, 1 fail, 2 wrong call or unreadable input, 3 inconclusive.\n",
          stream);
}

static void print_option(const option_t *option)
{
    int column = printf("  ");
    if (option->letter)
        column += printf("-%c, ", option->letter);
    column += printf("--%s", option->name);
    if (option->value)
        column += printf(" %s", option->value);
    if (column > HELP_COLUMN - 2) {
        putchar('\n');
        column = 0;
    }
    printf("%*s", HELP_COLUMN - column, "");
    g_autofree char *help = option->make_help ? option->make_help() : g_strdup(option->help);
    print_wrapped(HELP_COLUMN, help);
}

void print_help(const command_t *command)
{
    printf("%s\n\n", command->summary);
    print_styled(stdout, STYLE_HEADING, "Usage:");
    printf(" ledsim %s%s%s [OPTION...]\n", command->name, command->operands ? " " : "",
           command->operands ? command->operands : "");

    /* Neighbouring groups may share a title. */
    const char *title = NULL;
    for (const option_group_t *const *group = command->groups; *group; group++) {
        if (g_strcmp0(title, (*group)->title) != 0)
            print_styled(stdout, STYLE_HEADING, "\n%s:\n", (*group)->title);
        title = (*group)->title;
        for (size_t i = 0; option_group_at(*group, i); i++)
            print_option(option_group_at(*group, i));
    }

    print_styled(stdout, STYLE_HEADING, "\nExamples:\n");
    g_auto(GStrv) examples = g_strsplit(command->examples, "\n", -1);
    for (char **example = examples; *example; example++) {
        if (**example)
            printf("  %s\n", *example);
    }
}
