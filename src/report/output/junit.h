/* A JUnit XML file, in the form that GitHub's and GitLab's viewers read. */
#ifndef OUTPUT_JUNIT_H
#define OUTPUT_JUNIT_H

#include <glib.h>
#include <stdbool.h>

typedef enum {
    JUNIT_PASS,
    JUNIT_FAILURE,
    /* No verdict was reached. It is never written as skipped, which viewers show as harmless. */
    JUNIT_ERROR,
} junit_outcome_t;

/* Any text will do. All but the name may be NULL. */
typedef struct {
    const char *name; /* of the lane or scenario; a repeat is numbered, since GitLab drops it */
    junit_outcome_t outcome;
    const char *type;    /* a word for what went wrong, such as "t0h" */
    const char *message; /* one line */
    const char *details; /* lines; the message, if NULL */
    const char *output;  /* lines, shown whatever the outcome */
} junit_case_t;

typedef struct junit junit_t;

/* `subject` is the file or folder that the command was given. */
junit_t *junit_new(const char *command, const char *subject);
void junit_free(junit_t *junit);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(junit_t, junit_free)

/* Later cases go into a suite of their own. An earlier suite with no case is dropped. */
void junit_begin_suite(junit_t *junit, const char *command, const char *subject);

void junit_add(junit_t *junit, const junit_case_t *test);

bool junit_write(const junit_t *junit, const char *path, GError **error);

#endif
