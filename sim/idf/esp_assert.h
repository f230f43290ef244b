#pragma once

#include "espsim_base.h"

#define ESP_STATIC_ASSERT static_assert
