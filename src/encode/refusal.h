#ifndef ENCODE_REFUSAL_H
#define ENCODE_REFUSAL_H

#include "job.h"

/* Says why the driver would not prepare a bus, and what would work. Call it inside the run. */
void explain_refusal(const job_t *job, const bus_t *bus, const ledsim_esp_port_t *port,
                     ledsim_status_t status, GError **error);

#endif
