/* Options by name, from a command line or a scenario, and their values as typed quantities. */
#ifndef CLI_OPTIONS_H
#define CLI_OPTIONS_H

#include "failure.h"
#include "wave/stream.h"

typedef struct {
    const char *name;  /* without the dashes */
    char letter;       /* the short form, or 0 */
    const char *value; /* as help shows it, such as "TIME"; NULL for a flag */
    const char *help;
} option_t;

/* Options that belong together, defined beside the code that reads them. */
typedef struct {
    const char *title;
    const option_t *options; /* ends with a NULL name */
} option_group_t;

typedef struct options options_t;

/* `groups` ends in NULL. */
options_t *options_new(const option_group_t *const *groups);
void options_free(options_t *options);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(options_t, options_free)

/* Names the commands that do take an option which these lack, or gives NULL. */
typedef char *option_owners_t(const char *name);
void options_on_unknown(options_t *options, option_owners_t *owners);

bool options_know(const options_t *options, const char *name);

/* `words` ends in NULL. Those that are no options become the operands. */
bool options_parse(options_t *options, const char *const *words, GError **error);

/* Sets one option by its long name. A flag takes true, false, yes, no, on, off, 1 or 0. */
bool options_set(options_t *options, const char *name, const char *value, GError **error);

/* Ends in NULL. `count` may be NULL. */
const char *const *options_operands(const options_t *options, size_t *count);

/* NULL, or false, where the option was not given. */
const char *option_text(const options_t *options, const char *name);
bool option_given(const options_t *options, const char *name);

/* Each of these leaves *value as it is where the option was not given. Limits are inclusive. */
bool option_count(const options_t *options, const char *name, uint32_t min, uint32_t max,
                  uint32_t *value, GError **error);
bool option_number(const options_t *options, const char *name, double min, double max,
                   double *value, GError **error);
bool option_time(const options_t *options, const char *name, wave_time_t min, wave_time_t max,
                 wave_time_t *value, GError **error);
bool option_rate(const options_t *options, const char *name, uint64_t min_hz, uint64_t max_hz,
                 uint64_t *value_hz, GError **error);
/* `choices` ends in NULL; *index is that of the one named, in any letter case. */
bool option_choice(const options_t *options, const char *name, const char *const *choices,
                   unsigned *index, GError **error);

#endif
