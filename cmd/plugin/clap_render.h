// CLAP's render extension, by which a host says that it bounces. The packaged headers leave it out.
#pragma once

#include <clap/plugin.h>

#define RENDER_EXTENSION "clap.render"
enum { RENDER_REALTIME, RENDER_OFFLINE };

struct render_extension {
	bool (*has_hard_realtime_requirement)(const clap_plugin_t *);
	bool (*set)(const clap_plugin_t *, int32_t mode);
};
