#pragma once

#include "esp32-hal.h"
#include "esp_chip_info.h"

class EspClass
{
  public:
    uint32_t getHeapSize()
    {
        return (uint32_t)heap_caps_get_total_size(MALLOC_CAP_INTERNAL);
    }
    uint32_t getFreeHeap()
    {
        return (uint32_t)heap_caps_get_free_size(MALLOC_CAP_INTERNAL);
    }
    uint32_t getMaxAllocHeap()
    {
        return (uint32_t)heap_caps_get_largest_free_block(MALLOC_CAP_INTERNAL);
    }
    uint32_t getPsramSize()
    {
        return (uint32_t)heap_caps_get_total_size(MALLOC_CAP_SPIRAM);
    }
    uint32_t getFreePsram()
    {
        return (uint32_t)heap_caps_get_free_size(MALLOC_CAP_SPIRAM);
    }
    uint32_t getMaxAllocPsram()
    {
        return (uint32_t)heap_caps_get_largest_free_block(MALLOC_CAP_SPIRAM);
    }

    const char *getChipModel()
    {
        return ESPSIM_CHIP_TITLE;
    }
    uint8_t getChipCores()
    {
        return SOC_CPU_CORES_NUM;
    }
    uint16_t getChipRevision()
    {
        esp_chip_info_t chip;
        esp_chip_info(&chip);
        return chip.revision;
    }
    uint32_t getCpuFreqMHz()
    {
        return getCpuFrequencyMhz();
    }
    uint32_t getCycleCount()
    {
        return esp_cpu_get_cycle_count();
    }
    const char *getSdkVersion()
    {
        return esp_get_idf_version();
    }
    const char *getCoreVersion()
    {
        return ESP_ARDUINO_VERSION_STR;
    }

    /* It stops the run with an error, since a restart is not simulated. */
    void restart();
};

extern EspClass ESP;
