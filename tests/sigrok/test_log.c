/* The advice on what libsigrok logs of a real device. No driver is started here. */
#include "sigrok/module/internal.h"
#include "testing.h"

static void say(int level, const char *format, ...) G_GNUC_PRINTF(2, 3);
static void say(int level, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    log_message(NULL, level, format, arguments);
    va_end(arguments);
}

TEST(a_known_cause_gets_its_advice_whatever_else_is_logged)
{
    static const struct {
        int level;
        const char *message, *advice;
    } cases[] = {
        {SR_LOG_WARN, "fx2lafw: Failed to open potential device: LIBUSB_ERROR_ACCESS",
         "udev rules"},
        {SR_LOG_ERR, "resource: Failed to open resource 'fx2lafw-saleae-logic.fw'",
         "sigrok-firmware-fx2lafw"},
        {SR_LOG_ERR, "resource: Failed to open resource 'saleae-logic16-fx2.fw'",
         "share/sigrok-firmware"},
        {SR_LOG_ERR, "fx2lafw: Unable to sample at 24000000Hz when collecting 16-bit samples",
         "--channels 0-7"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        say(SR_LOG_ERR, "Before.");
        say(cases[i].level, "%s.", cases[i].message);
        say(SR_LOG_ERR, "After.");
        const char *reason = log_take_reason("none");
        assert_true(g_str_has_prefix(reason, cases[i].message));
        assert_non_null(strstr(reason, cases[i].advice));
    }
}

TEST(otherwise_the_first_error_is_the_reason)
{
    say(SR_LOG_WARN, "A warning.");
    say(SR_LOG_ERR, "First.");
    say(SR_LOG_ERR, "Second.");
    assert_string_equal(log_take_reason("none"), "First");
    assert_string_equal(log_take_reason("none"), "none");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_known_cause_gets_its_advice_whatever_else_is_logged),
        cmocka_unit_test(otherwise_the_first_error_is_the_reason),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
