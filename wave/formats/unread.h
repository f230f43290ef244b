/* Kinds of file that are not read, but are known, so that a refusal can say what to export. */
#ifndef WAVE_FORMATS_UNREAD_H
#define WAVE_FORMATS_UNREAD_H

#include "wave/source.h"

/* Each gives what the file is and what to do, or NULL. */
const char *wave_advice_by_content(wave_bytes_t head);
/* For a file of no known format. Some kinds have nothing but their ending to tell them by. */
const char *wave_advice_by_ending(const char *name, wave_bytes_t head);

#endif
