#include "picture_options.h"

#define DEFAULT_FRAMES 2

static const char *pattern_name_at(size_t index)
{
    static const char *const names[] = {[PATTERN_RAINBOW] = "rainbow",
                                        [PATTERN_GRADIENT] = "gradient",
                                        [PATTERN_STRESS] = "stress",
                                        [PATTERN_RANDOM] = "random"};
    return index < G_N_ELEMENTS(names) ? names[index] : NULL;
}

const option_group_t picture_options = {
    "Pixels",
    (const option_t[]){
        {"pattern", 0, "NAME", "rainbow (default), gradient, stress, random, or a colour: ff8000",
         .choices = pattern_name_at},
        {"pixels", 0, "FILE", "Pixel CSV to send; it also sets the lanes, LEDs and frames"},
        {"frames", 0, "N", "Frames to send back to back (default 2)"},
        {"brightness", 0, "N", "From 0 to 255 (default 255)"},
        {0},
    },
};

static bool read_pattern(const options_t *options, picture_t *picture, GError **error)
{
    const char *text = option_text(options, "pattern");
    /* No spreadsheet has been at an option, so even a colour such as 000000 needs no #. */
    g_autofree char *marked = g_strconcat("#", text, NULL);
    if (text &&
        (pixel_color_parse(text, &picture->solid) || pixel_color_parse(marked, &picture->solid))) {
        picture->pattern = PATTERN_SOLID;
        return true;
    }
    g_autofree const char **names = choices_list(pattern_name_at);
    if (text && !nearest_name(text, names)) {
        g_autofree char *list = g_strjoinv(", ", (char **)names);
        return FAIL(error, "--pattern takes %s or a colour such as #ff8000, not '%s'%s", list, text,
                    has_ending(text, ".csv") ? "; --pixels sends a file" : "");
    }
    size_t index = PATTERN_RAINBOW;
    bool known = option_choice(options, "pattern", &index, error);
    picture->pattern = (pattern_t)index;
    return known;
}

static bool read_file(const options_t *options, picture_t *picture, GError **error)
{
    if (option_given(options, "pattern"))
        return FAIL(error, "--pixels and --pattern both say what to send; give one of them");
    picture->pattern = PATTERN_FILE;
    picture->file = pixel_file_read(option_text(options, "pixels"), error);
    if (picture->file)
        picture->frames = pixel_set_frames(picture->file);
    return picture->file != NULL;
}

bool picture_read(const options_t *options, picture_t *picture, GError **error)
{
    *picture = (picture_t){.frames = DEFAULT_FRAMES};
    uint32_t brightness = UINT8_MAX;
    bool read =
        (option_given(options, "pixels") ? read_file : read_pattern)(options, picture, error);
    if (!read || !option_count(options, "frames", 1, PIXEL_MAX_FRAMES, &picture->frames, error) ||
        !option_count(options, "brightness", 0, UINT8_MAX, &brightness, error))
        return false;
    picture->brightness = (uint8_t)brightness;
    if (picture->file && picture->frames < pixel_set_frames(picture->file)) {
        return FAIL(error, "--frames %u would leave out some of the pixel file's %u frames",
                    picture->frames, pixel_set_frames(picture->file));
    }
    return true;
}
