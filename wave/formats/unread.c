#include "formats/unread.h"

#define SCOPE(what) "it is " what ", which is not read; save the trace as CSV"
#define ANALYSER(what) "it is " what ", which is not read; export the raw data as CSV"
#define SIMULATOR(what) "it is " what ", which is not read; have the simulator write VCD"
#define PACKED(packer) "it is packed with " packer "; unpack it, or use gzip"
#define PICTURE "it is a picture, and holds no samples; save the trace as CSV"

static const struct {
    const char *magic; /* or NULL */
    size_t latest_at;  /* the magic begins at this offset or before it */
    const char *ending;
    const char *advice;
} kinds[] = {
    {":WFM#", 2, NULL, SCOPE("a Tektronix .wfm waveform")},
    {":WFM", 0, ".isf", SCOPE("a Tektronix .isf waveform")},
    {"WAVEDESC", 32, ".trc", SCOPE("a LeCroy .trc waveform")},
    {"RG01", 0, NULL, SCOPE("a Rigol binary waveform")},
    {"RG03", 0, NULL, SCOPE("a Rigol binary waveform")},
    {"AG10", 0, NULL, SCOPE("a Keysight binary waveform")},
    {"MATLAB 5.0", 0, ".mat", SCOPE("a MATLAB file")},
    {"\x89HDF\r\n", 0, ".h5", SCOPE("an HDF5 file")},
    {NULL, 0, ".wfm", SCOPE("an oscilloscope's .wfm waveform")},
    {NULL, 0, ".psdata", SCOPE("a PicoScope .psdata file")},
    {NULL, 0, ".wav", SCOPE("no RIFF audio but an oscilloscope's own .wav, such as FNIRSI's")},
    {"\x01\nData save", 21, ".logicdata", ANALYSER("Logic 1's .logicdata")},
    {NULL, 0, ".kvdat", ANALYSER("KingstVIS's .kvdat")},
    {"GHDLwave\n", 0, ".ghw", "it is a GHW file, which is not read; run GHDL with --vcd or --fst"},
    {NULL, 0, ".wlf", SIMULATOR("a ModelSim or Questa .wlf")},
    {NULL, 0, ".wdb", SIMULATOR("a Vivado .wdb")},
    {NULL, 0, ".fsdb", SIMULATOR("a Verdi .fsdb")},
    {NULL, 0, ".lxt", SIMULATOR("an LXT file")},
    {NULL, 0, ".lxt2", SIMULATOR("an LXT2 file")},
    {"\x89PNG\r\n", 0, ".bmp", PICTURE},
    {"\3757zXZ", 0, NULL, PACKED("xz")},
    {"\x28\xb5\x2f\xfd", 0, NULL, PACKED("zstd")},
    {"BZh91AY&SY", 0, NULL, PACKED("bzip2")},
    {"7z\xbc\xaf\x27\x1c", 0, NULL, PACKED("7-Zip")},
    {"\x1f\x8b\x08", 0, NULL, "it is packed with gzip twice; unpack it"},
};

/* Whether it opens a JSON object, after any byte-order mark. */
static bool is_json(wave_bytes_t head)
{
    const char *text = (const char *)head.data;
    text += g_str_has_prefix(text, "\xef\xbb\xbf") ? 3 : 0;
    return text[0] == '{' && text[1 + strspn(text + 1, " \t\r\n")] == '"';
}

const char *wave_advice_by_content(wave_bytes_t head)
{
    if (head.size == 0)
        return "it is empty";
    if (is_json(head))
        return ANALYSER("JSON, such as the Pico LogicAnalyzer's .lac");
    for (size_t i = 0; i < G_N_ELEMENTS(kinds); i++) {
        size_t size = kinds[i].magic ? strlen(kinds[i].magic) : 0;
        if (size &&
            memmem(head.data, MIN(head.size, kinds[i].latest_at + size), kinds[i].magic, size))
            return kinds[i].advice;
    }
    return NULL;
}

const char *wave_advice_by_ending(const char *name, wave_bytes_t head)
{
    if (memcmp(head.data, "RIFF", 4) == 0)
        return NULL;
    g_autofree char *lower = g_ascii_strdown(name, -1);
    if (g_str_has_suffix(lower, ".gz"))
        lower[strlen(lower) - 3] = '\0';
    for (size_t i = 0; i < G_N_ELEMENTS(kinds); i++)
        if (kinds[i].ending && g_str_has_suffix(lower, kinds[i].ending))
            return kinds[i].advice;
    return NULL;
}
