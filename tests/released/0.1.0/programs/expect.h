#ifndef EXPECT_H
#define EXPECT_H

#include <stdio.h>
#include <stdlib.h>

static inline void expect_at(int holds, const char *condition, int line)
{
    if (holds)
        return;
    fprintf(stderr, "line %d: expected %s\n", line, condition);
    exit(1);
}

#define EXPECT(condition) expect_at(!!(condition), #condition, __LINE__)

#endif
