#include "ws/kinds.h"

const ws_kind_info_t *ws_kind_info(ws_kind_t kind)
{
    static const ws_kind_info_t kinds[WS_KIND_COUNT] = {
#define WS_FINDING(kind, name, severity, ...) [kind] = {name, severity, __VA_ARGS__},
#include "ws/findings.def"
#undef WS_FINDING
    };
    return &kinds[kind];
}

const char *ws_kind_name(ws_kind_t kind)
{
    return ws_kind_info(kind)->name;
}

const char *ws_time_name(ws_time_kind_t kind)
{
    static const char *const names[WS_TIME_COUNT] = {"t0h", "t1h", "t0l", "t1l", "period", "reset"};
    return names[kind];
}
