#include "diagnosis.h"

#include "cli/failure.h"

#include <string.h>

#define ERROR_LINE "^.*(?:[eE]rror: |undefined reference|undefined symbol|multiple definition).*$"
#define PLACE "^(?:[^:\\n]*\\bld[.\\w]*: )?(.+?:\\d+)(?::\\d+)?: "

#define NO_HEADER(name) "error: '?(" name ")(?:: No such file|' file not found)"
#define NO_NAME(name)                                                                              \
    "(?|(?:implicit declaration of function|undeclared (?:function|identifier)|unknown type name)" \
    " '(" name ")'|'(" name                                                                        \
    ")' (?:was not declared|undeclared|does not name a type|has not been|is not usable)"           \
    "|undefined (?:reference to [`']|symbol: )(" name ")(?:['(]|$))"

#define REGISTER_HEADER                                                                            \
    "(?:\\S*/)?(?:soc/\\w+_(?:reg|struct)|hal/\\w+_(?:ll|hal)|periph_ctrl|lldesc)\\.h"
#define PERIPHERAL                                                                                 \
    "gpio|io_mux|rmt|spi|i2s|uart|lcd|lcd_cam|gdma|parlio|parl_io|dport|system|pcr|rtc_cntl"
#define REGISTER_NAME                                                                              \
    "(?:[A-Z]+_)?REG_(?:READ|WRITE|[GS]ET_\\w+|CLR_BIT)|\\w+_PERI_REG\\w*|DR_REG_\\w+|"            \
    "(?i:" PERIPHERAL ")(?:\\w*_REG|_ll_\\w+|_dev_t)|"                                             \
    "GPIO|RMT|RMTMEM|I2S[01]|LCD_CAM|GDMA|GPSPI[23]|SPI[23]|UART[0-4]|PARL_IO"
#define ABOUT_REGISTERS                                                                            \
    " works on a peripheral's registers, and the simulator has none: it runs only code that "      \
    "calls ESP-IDF's drivers"

#define OWN_SIZE_TYPE                                                                              \
    "error: conflicting (?:declaration 'typedef [^']*|types for ')\\b(size_t|u?intptr_t)'"

#define IDF_FOLDER                                                                                 \
    "(?:driver|soc|hal|rom|freertos|lwip|esp_private|esp32\\w*|xtensa|riscv|mbedtls|usb)/"
#define IDF_HEADER "(?:" IDF_FOLDER "|esp_|nvs|bootloader_|spi_flash|mqtt_client)[^:']*"
#define IDF_NAME                                                                                   \
    "(?:esp|ets|gpio|rmt|spi|uart|i2[cs]|ledc|nvs|adc|heap_caps|parlio|gdma|gptimer|periph)_\\w+|" \
    "(?:x|v|ux|ul|pc|pv|e)(?:Task|Queue|Semaphore|Timer|Port|Event|Stream|Ring)\\w+|"              \
    "(?:ESP|GPIO|RMT|SPI|UART|LEDC|MALLOC_CAP)_[A-Z]\\w+|port[A-Z]{3}\\w+"

#define ARDUINO_HEADER                                                                             \
    "(?:WiFi\\w*|BLE\\w+|Bluetooth\\w+|ESPmDNS|ArduinoOTA|WebServer|HTTPClient|EEPROM|"            \
    "Preferences|FS|SD|SD_MMC|SPIFFS|LittleFS|Ticker|Udp|USB\\w*|ESP_\\w+|esp32-hal-[\\w-]+)\\.h"
#define ARDUINO_NAME                                                                               \
    "(?:ledc|touch|dac|analog|timer|rmt|sigmaDelta|pulseIn)[A-Z]\\w*|pulseIn|tone|noTone|Serial["  \
    "1-4]|SPI|Wire|(?:SPIClass|TwoWire)::\\w+"

/* The first row whose pattern matches the build's first error explains it. The message is `before`,
 * the pattern's first group, and `after`. */
static const struct {
    const char *pattern, *before, *after;
} causes[] = {
    {NO_HEADER(REGISTER_HEADER), "code that includes ", ABOUT_REGISTERS},
    {NO_NAME(REGISTER_NAME), "code that uses ", ABOUT_REGISTERS},
    {"Error: no such instruction: `(\\w[\\w.]*)", "the instruction ",
     " is the chip's, and code runs on the host here; pulses that are timed by instructions "
     "cannot be simulated"},
    {OWN_SIZE_TYPE, "code that declares ",
     " as the chip has it cannot be simulated, since pointers have 64 bits here"},
    {NO_HEADER(IDF_HEADER), "",
     " is not simulated; if it is a header of your own, name its folder with -I or --library"},
    {NO_HEADER(ARDUINO_HEADER), "Arduino's ", " is not simulated"},
    {NO_HEADER("[^:']+"), "",
     " is not found, and is no header of the simulator's; name its folder with -I or --library"},
    {NO_NAME("app_main"), "no source defines ", "; in C++ it must be extern \"C\""},
    {"undefined (?:reference to [`']|symbol: )(setup|loop)\\(\\)", "no source defines ", "()"},
    {NO_NAME(ARDUINO_NAME), "Arduino's ", " is not simulated"},
    {NO_NAME("CONFIG_\\w+"), "",
     " has no value; include sdkconfig.h, and set it in the project or with -D"},
    {NO_NAME(IDF_NAME), "", " is not simulated, or its header is not included"},
    {"undefined (?:reference to [`']|symbol: )([^']+)", "",
     " is not simulated, and no source defines it"},
};

/* Group 1 of the first match, or the whole match if the pattern has no group. */
static char *find(const char *pattern, const char *text)
{
    g_autoptr(GRegex) regex = g_regex_new(pattern, G_REGEX_RAW | G_REGEX_MULTILINE, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    if (!g_regex_match(regex, text, 0, &match))
        return NULL;
    return g_match_info_fetch(match, g_match_info_get_match_count(match) > 1);
}

char *shorten_paths(const char *text)
{
    g_autofree char *folder = g_get_current_dir();
    g_autofree char *escaped = g_regex_escape_string(folder, -1);
    g_autofree char *pattern = g_strconcat("(?<!\\S)", escaped, "/", NULL);
    g_autoptr(GRegex) regex = g_regex_new(pattern, G_REGEX_RAW, 0, NULL);
    return regex ? g_regex_replace_literal(regex, text, -1, 0, "", 0, NULL) : g_strdup(text);
}

char *first_build_error(const char *output)
{
    g_autofree char *line = find(ERROR_LINE, output);
    if (!line)
        line = g_strndup(output, strcspn(output, "\n"));
    return shorten_paths(line);
}

char *missing_symbol(const char *output)
{
    return find("undefined (?:reference to [`']|symbol: )(?:vtable for )?(?:\\w+::)*(\\w+)",
                output);
}

char *diagnose_build(const char *output, const char *header_advice)
{
    /* Code that uses registers or redefines a size type can never run, so that error is reported
     * before any other. */
    g_autofree char *hopeless = find(
        "^(.*(?:" NO_HEADER(REGISTER_HEADER) "|" NO_NAME(REGISTER_NAME) "|" OWN_SIZE_TYPE ").*)$",
        output);
    g_autofree char *line = first_build_error(hopeless ? hopeless : output);
    g_autofree char *place = find(PLACE, line);
    g_autofree char *header = find(NO_HEADER("(?!" IDF_FOLDER ")[^:']+"), line);
    if (header && place && header_advice)
        return g_strdup_printf("%s: %s is not found; %s", place, header, header_advice);
    for (size_t i = 0; i < G_N_ELEMENTS(causes); i++) {
        g_autofree char *name = find(causes[i].pattern, line);
        if (name && is_one_of(name, "app_main setup loop"))
            g_clear_pointer(&place, g_free);
        if (name)
            return g_strconcat(place ? place : "", place ? ": " : "", causes[i].before, name,
                               causes[i].after, NULL);
    }
    return NULL;
}
