#pragma once

#include "espsim_base.h"
