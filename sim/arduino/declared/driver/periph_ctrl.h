#pragma once

#include "esp_private/periph_ctrl.h"
