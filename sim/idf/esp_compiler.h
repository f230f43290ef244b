#pragma once

#ifndef likely
#define likely(condition) (condition)
#define unlikely(condition) (condition)
#endif
