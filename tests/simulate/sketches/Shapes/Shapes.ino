// Each function is used above its definition, in a shape that could mislead whatever declares it.
// void inComment(Unknown) {
#ifndef SHAPES_GUARD
#define SHAPES_GUARD
#include "beside.h"
#include "src/deep/deep.h"

#define BY_MACRO() viaMacro()
#define OPEN_BRACE {

SET_LOOP_TASK_STACK_SIZE(16 * 1024)

static int declared(int value = 7);
const char *text = R"x(" } void inText(Unknown) { )" )x";
const char brace = '{', quote = '"';
const long thousand = 1'000;

struct Point {
    int x;
    int lengthOf() const;
    Point(int at);
};

int (*const table[])() = {inTable, [] { return inLambda(); }};

void setup()
{
    const int levels[] = {
        table[0](),   table[1](),      BY_MACRO(),   lengthOf(Point(4)), twice<char>(2) + 1,
        withDefault(3, 3), declared(), overloaded(0), overloaded("nine"), chosen(),
        splitHead(),  attributed(),    inLaterTab(), BESIDE,             inSubfolder(),
        inCFile(),    *pointer(),      trailing(),   usesLateType(),
    };
    for (int level : levels) {
        rgbLedWrite(4, level, level, level);
        delay(2);
    }
}

void loop() { delay(100); }

Point::Point(int at) : x(at) {}
int Point::lengthOf() const { return x; }
bool operator==(Point a, Point b) { return a.x == b.x; }

int inTable() { return 1; }
static int inLambda() { return 2; }
int viaMacro(void) { return 3; }
int lengthOf(struct Point point) { return point.lengthOf(); }
template <typename T = int> T twice(T value) { return 2 * value; }
int withDefault(int a = max(1, 2), // a comment, with a {
                int b = 0) { return a + b; }
int declared(int value) { return value; }
int overloaded(int) { return 8; }
int overloaded(const char *) { return 9; }

#if 0
Prose, which isn't code { (
#elif defined NEVER_DEFINED
Unknown chosen() { return 0; }
#else
#ifdef ARDUINO_ARCH_ESP32
int chosen() { return 10; }
#endif
#endif

#ifdef NEVER_DEFINED
int splitHead(Unknown) {
#else
int splitHead() {
#endif
    return 11;
}

static int __attribute__((noinline)) IRAM_ATTR
attributed() noexcept
{
    return 12;
}

const int *pointer() { static const int value = 17; return &value; }
auto trailing() -> int { return 18; }

enum Late { LATE = 19 };
int usesLateType() { return takesLateType(LATE); }
int takesLateType(Late late) { return late; }
#endif
