/* Options by name, from a command line or a scenario, and their values as typed quantities.
 *
 * Only a command, or a file named *_options.c, reads these. It fills a typed struct before any work
 * begins, and the working files see only that struct. */
#ifndef CLI_OPTIONS_H
#define CLI_OPTIONS_H

#include "failure.h"
#include "wave/stream.h"

/* Gives the names in a table, one by one, and NULL past the last. */
typedef const char *option_choices_t(size_t index);

/* The members after `help` are optional. */
typedef struct {
    const char *name;  /* without the dashes */
    char letter;       /* the short form, or 0 */
    const char *value; /* as help shows it, such as "TIME"; NULL for a flag */
    const char *help;
    option_choices_t *choices; /* the names that it takes, for option_choice() and completion */
    char *(*make_help)(void);  /* replaces `help`, where the text is made from a table */
    bool repeats; /* every value counts, and may follow the letter directly, as in -DNAME=1 */
} option_t;

/* Options that belong together, defined beside the function that reads them into a struct. */
typedef struct {
    const char *title;
    const option_t *options; /* ends with a NULL name */
    /* Optional: gives further options, from the rows of a table, and NULL past the last. */
    const option_t *(*more_options)(size_t index);
} option_group_t;

/* NULL past the last. */
const option_t *option_group_at(const option_group_t *group, size_t index);

/* The list ends in NULL. Free it, but not the names, with g_free(). */
const char **choices_list(option_choices_t *choices);

/* Gives "a, b or c". `names` ends in NULL. */
char *join_with_or(const char *const *names);

typedef struct options options_t;

/* `groups` ends in NULL. */
options_t *options_new(const option_group_t *const *groups);
void options_free(options_t *options);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(options_t, options_free)

/* For the message about an unknown option: names the commands that do take it, or returns NULL. */
typedef char *option_owners_t(const char *name);
void options_on_unknown(options_t *options, option_owners_t *owners);

/* NULL if there is no such option. */
const option_t *options_find(const options_t *options, const char *name);
bool options_know(const options_t *options, const char *name);

/* `words` ends in NULL. Those that are not options become the operands. */
bool options_parse(options_t *options, const char *const *words, GError **error);

/* Sets one option by its long name. A flag takes true, false, yes, no, on, off, 1 or 0. */
bool options_set(options_t *options, const char *name, const char *value, GError **error);

/* Ends in NULL. `count` may be NULL. */
const char *const *options_operands(const options_t *options, size_t *count);

/* NULL, or false, where the option was not given. */
const char *option_text(const options_t *options, const char *name);
bool option_given(const options_t *options, const char *name);

/* Every value of an option that repeats, in order. Ends in NULL. */
const char *const *option_texts(const options_t *options, const char *name);

/* Each of these leaves *value as it is where the option was not given. Limits are inclusive. */
bool option_count(const options_t *options, const char *name, uint32_t min, uint32_t max,
                  uint32_t *value, GError **error);
bool option_number(const options_t *options, const char *name, double min, double max,
                   double *value, GError **error);
bool option_time(const options_t *options, const char *name, wave_time_t min, wave_time_t max,
                 wave_time_t *value, GError **error);
bool option_rate(const options_t *options, const char *name, uint64_t min_hz, uint64_t max_hz,
                 uint64_t *value_hz, GError **error);
/* The % sign is optional. */
bool option_percent(const options_t *options, const char *name, double min, double max,
                    double *value, GError **error);
/* Finds the value among the option's `choices`, in any letter case. */
bool option_choice(const options_t *options, const char *name, size_t *index, GError **error);

#endif
