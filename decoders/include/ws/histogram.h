/* Counts a lane's high times to the nanosecond. A lane has only a few widths, and a dump may have
 * thousands of lanes, so the bins come in pages that are made when they are first needed. */
#ifndef WS_HISTOGRAM_H
#define WS_HISTOGRAM_H

#include <glib.h>
#include <stdint.h>

/* Bin k counts the high times that round to k ns. The last takes all longer ones too. */
#define WS_HISTOGRAM_BINS 5001
#define WS_HISTOGRAM_PAGE_BINS 64

/* All zero is an empty histogram. */
typedef struct {
    uint64_t *pages[(WS_HISTOGRAM_BINS + WS_HISTOGRAM_PAGE_BINS - 1) / WS_HISTOGRAM_PAGE_BINS];
} ws_histogram_t;

static inline uint64_t ws_histogram_at(const ws_histogram_t *histogram, uint64_t bin)
{
    const uint64_t *page = histogram->pages[bin / WS_HISTOGRAM_PAGE_BINS];
    return page ? page[bin % WS_HISTOGRAM_PAGE_BINS] : 0;
}

static inline void ws_histogram_add(ws_histogram_t *histogram, unsigned bin, uint64_t count)
{
    uint64_t **page = &histogram->pages[bin / WS_HISTOGRAM_PAGE_BINS];
    if (G_UNLIKELY(!*page))
        *page = g_new0(uint64_t, WS_HISTOGRAM_PAGE_BINS);
    (*page)[bin % WS_HISTOGRAM_PAGE_BINS] += count;
}

/* The first bin from this one on that has a count, or WS_HISTOGRAM_BINS. */
static inline unsigned ws_histogram_next(const ws_histogram_t *histogram, unsigned bin)
{
    while (bin < WS_HISTOGRAM_BINS && !ws_histogram_at(histogram, bin))
        bin += histogram->pages[bin / WS_HISTOGRAM_PAGE_BINS]
                   ? 1
                   : WS_HISTOGRAM_PAGE_BINS - bin % WS_HISTOGRAM_PAGE_BINS;
    return MIN(bin, WS_HISTOGRAM_BINS);
}

static inline void ws_histogram_free(ws_histogram_t *histogram)
{
    for (size_t i = 0; histogram && i < G_N_ELEMENTS(histogram->pages); i++)
        g_free(histogram->pages[i]);
    g_free(histogram);
}

#endif
