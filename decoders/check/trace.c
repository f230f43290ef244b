#include "trace.h"

/* A wrong pixel is noticed only at its end, up to 80 bits after the wrong bit. */
#define RING_EDGES 256
#define EDGES_BEFORE (WS_EXCERPT_EDGES / 2 - 2)

struct trace {
    wave_time_t ring[RING_EDGES];
    uint64_t count;
    bool is_high;
    GPtrArray *excerpts;
    GPtrArray *unfilled;

    /* What is left of a loan. */
    wave_time_t base;
    const int32_t *lent;
    size_t lent_count;
};

trace_t *ws_trace_new(void)
{
    trace_t *trace = g_new0(trace_t, 1);
    trace->excerpts = g_ptr_array_new_with_free_func(g_free);
    trace->unfilled = g_ptr_array_new();
    return trace;
}

void ws_trace_free(trace_t *trace)
{
    if (!trace)
        return;
    g_ptr_array_unref(trace->excerpts);
    g_ptr_array_unref(trace->unfilled);
    g_free(trace);
}

void ws_trace_edge(trace_t *trace, wave_time_t time, bool to_high)
{
    trace->ring[trace->count++ % RING_EDGES] = time;
    trace->is_high = to_high;
    for (guint i = trace->unfilled->len; i-- > 0;) {
        ws_excerpt_t *excerpt = trace->unfilled->pdata[i];
        if (!excerpt->count)
            excerpt->starts_high = !to_high;
        excerpt->edges[excerpt->count++] = time;
        if (excerpt->count == WS_EXCERPT_EDGES)
            g_ptr_array_remove_index_fast(trace->unfilled, i);
    }
}

void ws_trace_lend(trace_t *trace, wave_time_t base, const int32_t *edges, size_t count)
{
    trace->base = base;
    trace->lent = edges;
    trace->lent_count = count;
}

static void take_lent(trace_t *trace, size_t count)
{
    const int32_t *edges = trace->lent;
    trace->lent += count;
    trace->lent_count -= count;
    for (; count && trace->unfilled->len; count--)
        ws_trace_edge(trace, trace->base + *edges++, !trace->is_high);
    const wave_time_t base = trace->base;
    const uint64_t earlier = trace->count;
    for (size_t i = count - MIN(count, RING_EDGES); i < count; i++)
        trace->ring[(earlier + i) % RING_EDGES] = base + edges[i];
    trace->count += count;
    trace->is_high ^= count % 2;
}

void ws_trace_end_loan(trace_t *trace)
{
    take_lent(trace, trace->lent_count);
}

ws_excerpt_t *ws_trace_excerpt(trace_t *trace, ws_excerpt_t *reused, wave_time_t time)
{
    size_t before = 0;
    while (before < trace->lent_count && trace->base + trace->lent[before] < time)
        before++;
    if (before)
        take_lent(trace, before);

    ws_excerpt_t *excerpt = reused ? reused : g_new0(ws_excerpt_t, 1);
    if (reused)
        g_ptr_array_remove_fast(trace->unfilled, reused);
    else
        g_ptr_array_add(trace->excerpts, excerpt);

    uint64_t oldest = trace->count - MIN(trace->count, RING_EDGES);
    uint64_t edge = trace->count;
    while (edge > oldest && trace->ring[(edge - 1) % RING_EDGES] >= time)
        edge--;
    edge -= MIN(edge - oldest, EDGES_BEFORE);

    excerpt->starts_high = trace->is_high != ((trace->count - edge) % 2 == 1);
    for (excerpt->count = 0; edge < trace->count && excerpt->count < WS_EXCERPT_EDGES; edge++)
        excerpt->edges[excerpt->count++] = trace->ring[edge % RING_EDGES];
    if (excerpt->count < WS_EXCERPT_EDGES)
        g_ptr_array_add(trace->unfilled, excerpt);
    return excerpt;
}
