#pragma once

#include "freertos/event_groups.h"
#include "freertos/semphr.h"
#include "freertos/timers.h"
