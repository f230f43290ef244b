#include "ladder.h"

#include <glib.h>

#define STEPS_PER_AMOUNT 20

/* The largest of 1, 2, 5, 10, 20 and so on that is at most 5% of the amount. */
static int64_t round_step(int64_t amount)
{
    int64_t most = amount / STEPS_PER_AMOUNT;
    int64_t decade = 1;
    while (decade * 10 <= most)
        decade *= 10;
    if (decade * 5 <= most)
        return decade * 5;
    return decade * 2 <= most ? decade * 2 : decade;
}

/* Of int64_t. Both ends are rungs. */
static GArray *list_rungs(const ladder_t *ladder, int64_t from, int64_t to, int64_t least_step)
{
    GArray *rungs = g_array_new(false, false, sizeof(int64_t));
    int64_t longest_step = ladder->longest_step ? ladder->longest_step : to;
    for (int64_t amount = from; amount < to;
         amount += CLAMP(round_step(amount), least_step, longest_step))
        g_array_append_val(rungs, amount);
    g_array_append_val(rungs, to);
    return rungs;
}

ladder_limit_t ladder_climb(const ladder_t *ladder, ladder_test_t *survives, void *context)
{
    ladder_limit_t limit = {0};
    for (int64_t least_step = ladder->least_step; least_step; least_step /= 10) {
        g_autoptr(GArray) rungs =
            list_rungs(ladder, limit.survived, limit.fails ? limit.fails : ladder->max, least_step);
        guint good = 0;
        guint bad = limit.fails ? rungs->len - 1 : rungs->len;
        while (bad - good > 1) {
            guint next = ladder->is_monotonic ? (good + bad) / 2 : good + 1;
            if (survives(context, g_array_index(rungs, int64_t, next)))
                good = next;
            else
                bad = next;
        }
        limit.survived = g_array_index(rungs, int64_t, good);
        limit.fails = bad < rungs->len ? g_array_index(rungs, int64_t, bad) : 0;
        if (limit.fails - limit.survived <= limit.survived / STEPS_PER_AMOUNT)
            break;
    }
    return limit;
}
