/* Flash is read like any other memory, so these are the plain calls under AVR's names. */
#pragma once

#include <stdint.h>
#include <string.h>

#define PROGMEM
#define PGM_P const char *
#define PGM_VOID_P const void *
#define PSTR(text) (text)

/* It copies, since the data may have another type or alignment. */
#define ESPSIM_PGM_READ(type, address)                                                             \
    __extension__({                                                                                \
        type espsim_value;                                                                         \
        memcpy(&espsim_value, (const void *)(address), sizeof espsim_value);                       \
        espsim_value;                                                                              \
    })

#define pgm_read_byte(address) ESPSIM_PGM_READ(uint8_t, address)
#define pgm_read_word(address) ESPSIM_PGM_READ(uint16_t, address)
#define pgm_read_dword(address) ESPSIM_PGM_READ(uint32_t, address)
#define pgm_read_float(address) ESPSIM_PGM_READ(float, address)
#define pgm_read_ptr(address) ESPSIM_PGM_READ(void *, address)
#define pgm_read_byte_near pgm_read_byte
#define pgm_read_word_near pgm_read_word
#define pgm_read_dword_near pgm_read_dword
#define pgm_read_float_near pgm_read_float
#define pgm_read_ptr_near pgm_read_ptr
#define pgm_read_byte_far pgm_read_byte
#define pgm_read_word_far pgm_read_word
#define pgm_read_dword_far pgm_read_dword
#define pgm_read_float_far pgm_read_float
#define pgm_read_ptr_far pgm_read_ptr

#define memcmp_P memcmp
#define memcpy_P memcpy
#define printf_P printf
#define snprintf_P snprintf
#define sprintf_P sprintf
#define strcasecmp_P strcasecmp
#define strcat_P strcat
#define strcmp_P strcmp
#define strcpy_P strcpy
#define strlen_P strlen
#define strncasecmp_P strncasecmp
#define strncat_P strncat
#define strncmp_P strncmp
#define strncpy_P strncpy
#define strnlen_P strnlen
#define strstr_P strstr
#define vsnprintf_P vsnprintf
