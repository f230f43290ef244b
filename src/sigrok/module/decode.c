/* Runs a protocol decoder through libsigrokdecode. */
#include "internal.h"

#include <libsigrokdecode/libsigrokdecode.h>

struct sigrok_decoder {
    struct srd_session *session;
    const struct srd_decoder *kind;
    uint64_t samples_sent;
    sigrok_annotate_t *annotate;
    void *context;
};

/* Python is started once and left running, as it cannot be started again safely. */
static const struct srd_decoder *load(const char *name, GError **error)
{
    static bool started;
    int code = SRD_OK;
    if (!started) {
        srd_log_callback_set(log_message, NULL);
        code = srd_init(NULL);
        started = code == SRD_OK;
    }
    if (started && !srd_decoder_get_by_id(name))
        code = srd_decoder_load(name);
    const struct srd_decoder *kind = code == SRD_OK ? srd_decoder_get_by_id(name) : NULL;
    if (!kind)
        g_set_error(error, SIGROK_ERROR, 0, "libsigrokdecode cannot load the decoder %s: %s", name,
                    log_take_reason(srd_strerror(code)));
    return kind;
}

static void take_annotation(struct srd_proto_data *output, void *context)
{
    const sigrok_decoder_t *decoder = context;
    const struct srd_proto_data_annotation *found = output->data;
    char *const *names = g_slist_nth_data(decoder->kind->annotations, (guint)found->ann_class);
    if (!names || !found->ann_text[0])
        return;
    sigrok_annotation_t annotation = {names[0], found->ann_text[0], output->start_sample};
    decoder->annotate(decoder->context, &annotation);
}

static bool check(const sigrok_decoder_t *decoder, int code, GError **error)
{
    return code == SRD_OK || SIGROK_FAIL(error, "sigrok's decoder %s failed: %s", decoder->kind->id,
                                         log_take_reason(srd_strerror(code)));
}

/* A new instance reads its first channel from a sample's lowest bit. */
static int start(sigrok_decoder_t *decoder, uint64_t samplerate_hz)
{
    g_autoptr(GHashTable) defaults = g_hash_table_new(g_str_hash, g_str_equal);
    int code = srd_session_new(&decoder->session);
    if (code != SRD_OK)
        return code;
    if (!srd_inst_new(decoder->session, decoder->kind->id, defaults))
        return SRD_ERR;
    srd_pd_output_callback_add(decoder->session, SRD_OUTPUT_ANN, take_annotation, decoder);
    code = srd_session_metadata_set(decoder->session, SRD_CONF_SAMPLERATE,
                                    g_variant_new_uint64(samplerate_hz));
    return code == SRD_OK ? srd_session_start(decoder->session) : code;
}

sigrok_decoder_t *decoder_new(const char *name, uint64_t samplerate_hz, sigrok_annotate_t *annotate,
                              void *context, GError **error)
{
    const struct srd_decoder *kind = load(name, error);
    if (!kind)
        return NULL;
    sigrok_decoder_t *decoder = g_new(sigrok_decoder_t, 1);
    *decoder = (sigrok_decoder_t){.kind = kind, .annotate = annotate, .context = context};
    if (check(decoder, start(decoder, samplerate_hz), error))
        return decoder;
    decoder_free(decoder);
    return NULL;
}

bool decoder_send(sigrok_decoder_t *decoder, const uint8_t *samples, size_t count, GError **error)
{
    uint64_t first = decoder->samples_sent;
    decoder->samples_sent += count;
    int code = count ? srd_session_send(decoder->session, first, first + count, samples, count, 1)
                     : SRD_OK;
    /* The decoder's thread logs its reason only as it ends. */
    if (code != SRD_OK)
        srd_session_destroy(g_steal_pointer(&decoder->session));
    return check(decoder, code, error);
}

void decoder_free(sigrok_decoder_t *decoder)
{
    if (decoder->session)
        srd_session_destroy(decoder->session);
    g_free(decoder);
}
