#include "../../../cmd/plugin/clap_render.h"
#include "host.h"

#include <clap/entry.h>
#include <clap/ext/latency.h>
#include <clap/ext/params.h>
#include <clap/ext/state.h>
#include <clap/plugin-factory.h>
#include <dlfcn.h>
#include <stdlib.h>

struct instance {
	const clap_plugin_t *plugin;
	const clap_plugin_params_t *params;
	double shown[MOST_PARAMETERS];
	bool active;
};

static const void *no_extension(const clap_host_t *host, const char *id) { return NULL; }
static const clap_host_t host = {CLAP_VERSION_INIT, .name = "host", .get_extension = no_extension};

static void read_values(struct instance *self)
{
	for (uint32_t id = 0; id < self->params->count(self->plugin); id++) self->params->get_value(self->plugin, id, &self->shown[id]);
}

static void *create(void *module, int rate, int block)
{
	const clap_plugin_entry_t *entry = dlsym(module, "clap_entry");
	struct instance *self = calloc(1, sizeof *self);
	if (!self || !entry->init("")) abort();
	const clap_plugin_factory_t *factory = entry->get_factory(CLAP_PLUGIN_FACTORY_ID);
	self->plugin = factory->create_plugin(factory, &host, factory->get_plugin_descriptor(factory, 0)->id);
	self->plugin->init(self->plugin);
	self->params = self->plugin->get_extension(self->plugin, CLAP_EXT_PARAMS);
	read_values(self);
	return self;
}

static void deactivate(struct instance *self)
{
	if (!self->active) return;
	self->plugin->stop_processing(self->plugin);
	self->plugin->deactivate(self->plugin);
}

static void destroy(void *instance)
{
	struct instance *self = instance;
	deactivate(self);
	self->plugin->destroy(self->plugin);
	free(self);
}

int clap_defaults(void *module, float values[MOST_PARAMETERS])
{
	struct instance *self = create(module, 0, 0);
	clap_param_info_t info;
	uint32_t count = 0;
	for (; self->params->get_info(self->plugin, count, &info); count++) values[info.id] = (float)info.default_value;
	destroy(self);
	return (int)count;
}

static bool activate(void *instance, int rate, int block)
{
	struct instance *self = instance;
	deactivate(self);
	return self->active = self->plugin->activate(self->plugin, rate, 1, (uint32_t)block) && self->plugin->start_processing(self->plugin);
}

static uint32_t count_events(const clap_input_events_t *list) { return (uint32_t)((const struct block *)list->ctx)->count; }

// Notes go as CLAP's own events, and the rest as MIDI.
static const clap_event_header_t *get_event(const clap_input_events_t *list, uint32_t index)
{
	static clap_event_param_value_t change;
	static clap_event_note_t note;
	static clap_event_midi_t midi;
	const struct event *e = &((const struct block *)list->ctx)->events[index];
	const uint32_t time = (uint32_t)e->frame;
	change = (clap_event_param_value_t){{sizeof change, time, .type = CLAP_EVENT_PARAM_VALUE}, (clap_id)e->id, .value = e->value};
	note = (clap_event_note_t){{sizeof note, time, .type = e->midi[0] & 0x10 ? CLAP_EVENT_NOTE_ON : CLAP_EVENT_NOTE_OFF}, -1, 0, e->midi[0] & 15, e->midi[1], e->midi[2] / 127.0};
	midi = (clap_event_midi_t){{sizeof midi, time, .type = CLAP_EVENT_MIDI}, 0, {e->midi[0], e->midi[1], e->midi[2]}};
	return e->id >= 0 ? &change.header : e->midi[0] < 0xa0 ? &note.header : &midi.header;
}

static bool take_change(const clap_output_events_t *list, const clap_event_header_t *head)
{
	const clap_event_param_value_t *change = (const void *)head;
	((struct instance *)list->ctx)->shown[change->param_id] = change->value;
	return true;
}

static void process(void *instance, const struct block *b)
{
	struct instance *self = instance;
	const clap_input_events_t in = {(void *)b, count_events, get_event};
	const clap_output_events_t out = {self, take_change};
	for (int i = 0; i < b->count; i++)
		if (b->events[i].id >= 0) self->shown[b->events[i].id] = b->events[i].value;
	if (!self->active) {
		self->params->flush(self->plugin, &in, &out);
		return;
	}
	((const struct render_extension *)self->plugin->get_extension(self->plugin, RENDER_EXTENSION))->set(self->plugin, b->offline);
	self->plugin->process(self->plugin, &(clap_process_t){
		.frames_count = (uint32_t)b->frames, .transport = &(clap_event_transport_t){.flags = b->rolling ? CLAP_TRANSPORT_IS_PLAYING : 0},
		.audio_outputs = &(clap_audio_buffer_t){.data32 = (float **)b->out, .channel_count = 2}, .audio_outputs_count = 1,
		.in_events = &in, .out_events = &out,
	});
}

static int latency(void *instance)
{
	const clap_plugin_t *plugin = ((struct instance *)instance)->plugin;
	return (int)((const clap_plugin_latency_t *)plugin->get_extension(plugin, CLAP_EXT_LATENCY))->get(plugin);
}

static double shown(void *instance, int id) { return ((struct instance *)instance)->shown[id]; }

static void print(void *instance, int id, char *text, size_t size)
{
	struct instance *self = instance;
	double again;
	self->params->value_to_text(self->plugin, (clap_id)id, self->shown[id], text, (uint32_t)size);
	if (!self->params->text_to_value(self->plugin, (clap_id)id, text, &again)) snprintf(text, size, "unreadable");
}

// A stream may move less than it is asked to.
static int64_t write_some(const clap_ostream_t *s, const void *bytes, uint64_t size) { return (int64_t)fwrite(bytes, 1, size < 99 ? size : 99, s->ctx); }
static int64_t read_some(const clap_istream_t *s, void *bytes, uint64_t size) { return (int64_t)fread(bytes, 1, size < 99 ? size : 99, s->ctx); }

static const clap_plugin_state_t *state_of(const struct instance *self) { return self->plugin->get_extension(self->plugin, CLAP_EXT_STATE); }

static bool save(void *instance, FILE *file)
{
	struct instance *self = instance;
	return state_of(self)->save(self->plugin, &(clap_ostream_t){file, write_some});
}

static bool load(void *instance, FILE *file)
{
	struct instance *self = instance;
	bool loaded = state_of(self)->load(self->plugin, &(clap_istream_t){file, read_some});
	read_values(self);
	return loaded;
}

const struct format clap = {create, destroy, activate, process, latency, shown, print, save, load};
