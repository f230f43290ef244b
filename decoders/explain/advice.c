/* Names an option only where a trial has shown that it works. */
#include "inquiry.h"

#include <string.h>

/* Each makes the second pass over a failing capture slower. */
#define MOST_TRIALS 8
#define MOST_LISTED_LANES 8

static int likeness(const inquiry_t *inquiry, const ledsim_chipset_t *other)
{
    const ws_result_t *lane = inquiry->lane;
    uint64_t led_bits = strlen(other->order) * other->bits_per_channel;
    bool has_length =
        lane->leds && lane->frame_bits_gcd == lane->leds * led_bits + ws_framing_bits(other);
    /* As advice, a part with another order of colours would pass too, and decode them wrongly. */
    bool keeps_colors =
        !inquiry->check->settings.chipset_is_named && strncmp(other->order, lane->order, 3) == 0;
    return 4 * has_length + 2 * ws_same_family(lane->chipset, other) + keeps_colors;
}

static int compare_likeness(const void *a, const void *b, void *inquiry)
{
    return likeness(inquiry, *(const ledsim_chipset_t *const *)b) -
           likeness(inquiry, *(const ledsim_chipset_t *const *)a);
}

GPtrArray *ws_other_parts(const inquiry_t *inquiry)
{
    GPtrArray *parts = g_ptr_array_new();
    const ledsim_chipset_t *other = NULL;
    for (size_t i = 0; (other = ws_known_chipset(&inquiry->check->settings.rules, i)); i++) {
        if (other != inquiry->lane->chipset)
            g_ptr_array_add(parts, (void *)other);
    }
    g_ptr_array_sort_with_data(parts, compare_likeness, (void *)inquiry);
    return parts;
}

static bool is_same_change(const ws_change_t *a, const ws_change_t *b)
{
    return a->chipset == b->chipset && a->inverts == b->inverts && g_str_equal(a->order, b->order);
}

static void want_trial(GArray *wanted, const ws_change_t *change)
{
    for (guint i = 0; i < wanted->len; i++) {
        if (is_same_change(&g_array_index(wanted, ws_change_t, i), change))
            return;
    }
    if (wanted->len < MOST_TRIALS)
        g_array_append_vals(wanted, change, 1);
}

static const ws_trial_t *mending_trial(const inquiry_t *inquiry, const ws_change_t *change)
{
    const ledsim_check_t *check = inquiry->check;
    guint lane = 0;
    g_ptr_array_find(check->lanes, inquiry->lane, &lane);
    if (inquiry->wanted_trials)
        want_trial(inquiry->wanted_trials, change);
    for (guint i = 0; i < check->trials->len; i++) {
        const ws_trial_t *trial = &g_array_index(check->trials, ws_trial_t, i);
        if (is_same_change(&trial->change, change) && trial->mended_lanes >> lane & 1)
            return trial;
    }
    return NULL;
}

bool ws_change_mends(const inquiry_t *inquiry, const ws_change_t *change)
{
    return mending_trial(inquiry, change) != NULL;
}

static bool overrides_the_user(const ws_check_settings_t *settings, const ws_change_t *change)
{
    if (change->inverts)
        return settings->is_inverted;
    return settings->chipset_is_named || (*change->order && settings->order_is_named);
}

/* A part for each lane: the tried one where that mends a failure. NULL if some lane fails either
 * way. */
static char *chipset_list(const ledsim_check_t *check, const ws_trial_t *trial)
{
    g_autoptr(GString) list = g_string_new(NULL);
    for (guint i = 0; i < check->lanes->len; i++) {
        const ws_result_t *lane = check->lanes->pdata[i];
        bool fails = lane->verdict == WS_FAIL;
        if (i == MOST_LISTED_LANES || (fails && !(trial->mended_lanes >> i & 1)))
            return NULL;
        g_string_append_printf(list, "%s%s", i ? "," : "",
                               (fails ? trial->change.chipset : lane->chipset)->name);
    }
    return g_strdup(list->str);
}

/* NULL if no option makes the change and leaves every lane without an error. */
static char *option_for(const ledsim_check_t *check, const ws_trial_t *trial)
{
    const ws_change_t *change = &trial->change;
    bool mends_all = trial->verdict != WS_FAIL;
    if (change->chipset) {
        g_autofree char *list =
            mends_all ? g_strdup(change->chipset->name) : chipset_list(check, trial);
        g_autofree char *word = list ? ws_shell_word(list) : NULL;
        return word ? g_strconcat("--chipset ", word, NULL) : NULL;
    }
    if (!mends_all)
        return NULL;
    return change->inverts ? g_strdup("--invert") : g_strconcat("--order ", change->order, NULL);
}

bool ws_advise(const inquiry_t *inquiry, const char *condition, const ws_change_t *change)
{
    if (overrides_the_user(&inquiry->check->settings, change))
        return false;
    const ws_trial_t *trial = mending_trial(inquiry, change);
    g_autofree char *option = trial ? option_for(inquiry->check, trial) : NULL;
    if (option)
        FIX(inquiry, " If %s, give %s: the capture then %s.", condition, option,
            trial->verdict == WS_PASS ? "passes" : "has no error");
    return option != NULL;
}
