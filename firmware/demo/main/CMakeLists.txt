# The demo names esp_psram so that a minimal build still has PSRAM for the buffers.
idf_component_register(SRCS demo.c PRIV_REQUIRES ledsim esp_psram)
