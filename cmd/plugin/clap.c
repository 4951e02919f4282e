#include "clap_render.h"
#include "plugin.h"

#include <clap/entry.h>
#include <clap/ext/audio-ports.h>
#include <clap/ext/latency.h>
#include <clap/ext/note-ports.h>
#include <clap/ext/params.h>
#include <clap/ext/state.h>
#include <clap/plugin-factory.h>
#include <stdlib.h>
#include <string.h>

struct instance {
	clap_plugin_t clap;
	const clap_host_t *host;
	struct plugin plugin;
	atomic_bool offline;
};

static struct instance *instance_of(const clap_plugin_t *clap) { return clap->plugin_data; }
static struct plugin *plugin_of(const clap_plugin_t *clap) { return &instance_of(clap)->plugin; }

// −1 stands for any channel, or any key.
static void end_notes(struct plugin *p, int offset, const clap_event_note_t *note)
{
	if (note->key < 0) plugin_lift_keys(p, offset, note->channel);
	for (int channel = 0; note->key >= 0 && channel < 16; channel++)
		if (note->channel < 0 || note->channel == channel) plugin_note(p, offset, false, channel, note->key, 0);
}

static void take_events(struct plugin *p, const clap_input_events_t *in)
{
	for (uint32_t i = 0, count = in ? in->size(in) : 0; i < count; i++) {
		const clap_event_header_t *head = in->get(in, i);
		if (head->space_id != CLAP_CORE_EVENT_SPACE_ID) continue;
		const int offset = (int)head->time;
		if (head->type == CLAP_EVENT_NOTE_ON) {
			const clap_event_note_t *note = (const void *)head;
			plugin_note(p, offset, true, note->channel < 0 ? 0 : note->channel, note->key, note->velocity);
		} else if (head->type == CLAP_EVENT_NOTE_OFF || head->type == CLAP_EVENT_NOTE_CHOKE) {
			end_notes(p, offset, (const void *)head);
		} else if (head->type == CLAP_EVENT_MIDI) {
			const clap_event_midi_t *midi = (const void *)head;
			plugin_midi(p, offset, midi->data[0], midi->data[1], midi->data[2]);
		} else if (head->type == CLAP_EVENT_PARAM_VALUE) {
			const clap_event_param_value_t *change = (const void *)head;
			plugin_set(p, offset, change->param_id, change->value);
		}
	}
}

static void give_values(struct plugin *p, const clap_output_events_t *out)
{
	for (uint32_t id = 0; id < PARAMETERS; id++) {
		if (!plugin_follow(p, id) || !out) continue;
		const clap_event_param_value_t change = {
			.header = {.size = sizeof change, .type = CLAP_EVENT_PARAM_VALUE, .flags = CLAP_EVENT_DONT_RECORD},
			.param_id = id, .note_id = -1, .port_index = -1, .channel = -1, .key = -1, .value = p->sliders[id].value,
		};
		out->try_push(out, &change.header);
	}
}

static clap_process_status process(const clap_plugin_t *clap, const clap_process_t *block)
{
	struct plugin *p = plugin_of(clap);
	plugin_begin(p, instance_of(clap)->offline, block->transport && block->transport->flags & CLAP_TRANSPORT_IS_PLAYING);
	take_events(p, block->in_events);
	clap_audio_buffer_t *out = &block->audio_outputs[0];
	out->constant_mask = 0;
	plugin_render(p, out->data32[0], out->data32[1], (int)block->frames_count);
	give_values(p, block->out_events);
	return CLAP_PROCESS_CONTINUE;
}

static void flush(const clap_plugin_t *clap, const clap_input_events_t *in, const clap_output_events_t *out)
{
	take_events(plugin_of(clap), in);
	plugin_render(plugin_of(clap), NULL, NULL, 0);
	give_values(plugin_of(clap), out);
}

static uint32_t count_parameters(const clap_plugin_t *clap) { return PARAMETERS; }

static bool describe_parameter(const clap_plugin_t *clap, uint32_t id, clap_param_info_t *info)
{
	if (id >= PARAMETERS) return false;
	const struct parameter *p = &parameters[id];
	*info = (clap_param_info_t){
		.id = id, .min_value = p->min, .max_value = p->max, .default_value = p->usual,
		.flags = CLAP_PARAM_IS_AUTOMATABLE | (p->stepped ? CLAP_PARAM_IS_STEPPED : 0) | (p->wraps ? CLAP_PARAM_IS_PERIODIC : 0),
	};
	snprintf(info->name, sizeof info->name, "%s", p->name);
	return true;
}

static bool get_value(const clap_plugin_t *clap, clap_id id, double *value)
{
	if (id < PARAMETERS) *value = plugin_of(clap)->sliders[id].value;
	return id < PARAMETERS;
}

static bool print_value(const clap_plugin_t *clap, clap_id id, double value, char *text, uint32_t size)
{
	if (id < PARAMETERS) parameter_print(&parameters[id], value, true, text, size);
	return id < PARAMETERS;
}

static bool scan_value(const clap_plugin_t *clap, clap_id id, const char *text, double *value)
{
	return id < PARAMETERS && parameter_scan(&parameters[id], text, value);
}

static int64_t write_stream(void *stream, void *bytes, size_t size) { return ((clap_ostream_t *)stream)->write(stream, bytes, size); }
static int64_t read_stream(void *stream, void *bytes, size_t size) { return ((clap_istream_t *)stream)->read(stream, bytes, size); }

static bool save(const clap_plugin_t *clap, const clap_ostream_t *stream) { return plugin_save(plugin_of(clap), write_stream, (void *)stream); }

static bool load(const clap_plugin_t *clap, const clap_istream_t *stream)
{
	if (!plugin_load(plugin_of(clap), read_stream, (void *)stream)) return false;
	const clap_host_t *host = instance_of(clap)->host;
	const clap_host_params_t *params = host->get_extension(host, CLAP_EXT_PARAMS);
	if (params) params->rescan(host, CLAP_PARAM_RESCAN_VALUES);
	return true;
}

static uint32_t count_audio_ports(const clap_plugin_t *clap, bool input) { return !input; }
static uint32_t count_note_ports(const clap_plugin_t *clap, bool input) { return input; }

static bool describe_audio_port(const clap_plugin_t *clap, uint32_t index, bool input, clap_audio_port_info_t *info)
{
	*info = (clap_audio_port_info_t){0, "Out", CLAP_AUDIO_PORT_IS_MAIN, 2, CLAP_PORT_STEREO, CLAP_INVALID_ID};
	return index == 0 && !input;
}

static bool describe_note_port(const clap_plugin_t *clap, uint32_t index, bool input, clap_note_port_info_t *info)
{
	*info = (clap_note_port_info_t){0, CLAP_NOTE_DIALECT_CLAP | CLAP_NOTE_DIALECT_MIDI | CLAP_NOTE_DIALECT_MIDI_MPE, CLAP_NOTE_DIALECT_MIDI, "MIDI"};
	return index == 0 && input;
}

static uint32_t latency(const clap_plugin_t *clap) { return (uint32_t)plugin_latency(plugin_of(clap)->block); }
static bool needs_real_time(const clap_plugin_t *clap) { return false; }

static bool set_render_mode(const clap_plugin_t *clap, int32_t mode)
{
	instance_of(clap)->offline = mode == RENDER_OFFLINE;
	return true;
}

static const void *get_extension(const clap_plugin_t *clap, const char *id)
{
	static const clap_plugin_params_t params = {count_parameters, describe_parameter, get_value, print_value, scan_value, flush};
	static const clap_plugin_state_t state = {save, load};
	static const clap_plugin_audio_ports_t audio_ports = {count_audio_ports, describe_audio_port};
	static const clap_plugin_note_ports_t note_ports = {count_note_ports, describe_note_port};
	static const clap_plugin_latency_t delay = {latency};
	static const struct render_extension render = {needs_real_time, set_render_mode};
	if (!strcmp(id, CLAP_EXT_PARAMS)) return &params;
	if (!strcmp(id, CLAP_EXT_STATE)) return &state;
	if (!strcmp(id, CLAP_EXT_AUDIO_PORTS)) return &audio_ports;
	if (!strcmp(id, CLAP_EXT_NOTE_PORTS)) return &note_ports;
	if (!strcmp(id, CLAP_EXT_LATENCY)) return &delay;
	if (!strcmp(id, RENDER_EXTENSION)) return &render;
	return NULL;
}

static bool activate(const clap_plugin_t *clap, double rate, uint32_t least_frames, uint32_t most_frames)
{
	const clap_host_t *host = instance_of(clap)->host;
	const uint32_t was = latency(clap);
	if (!plugin_activate(plugin_of(clap), rate, most_frames > INT32_MAX ? INT32_MAX : (int)most_frames, instance_of(clap)->offline)) return false;
	const clap_host_latency_t *told = host->get_extension(host, CLAP_EXT_LATENCY);
	if (told && latency(clap) != was) told->changed(host);
	return true;
}

// Live, the wind blows on through a jump in the song, and only the notes end.
static void reset(const clap_plugin_t *clap)
{
	if (instance_of(clap)->offline)
		plugin_of(clap)->restart = true;
	else
		plugin_lift_keys(plugin_of(clap), 0, -1);
}

static bool agree(const clap_plugin_t *clap) { return true; }
static void do_nothing(const clap_plugin_t *clap) {}

static void destroy(const clap_plugin_t *clap)
{
	plugin_destroy(plugin_of(clap));
	free(instance_of(clap));
}

static const clap_plugin_descriptor_t descriptor = {
	.clap_version = CLAP_VERSION_INIT, .id = "org.zawa.tree", .name = PLUGIN_NAME, .vendor = PLUGIN_NAME, .version = PLUGIN_VERSION,
	.url = "", .manual_url = "", .support_url = "", .description = "The sound of trees, from their physics",
	.features = (const char *[]){CLAP_PLUGIN_FEATURE_INSTRUMENT, CLAP_PLUGIN_FEATURE_SYNTHESIZER, CLAP_PLUGIN_FEATURE_STEREO, NULL},
};

static uint32_t count_plugins(const clap_plugin_factory_t *factory) { return 1; }

static const clap_plugin_descriptor_t *describe_plugin(const clap_plugin_factory_t *factory, uint32_t index)
{
	return index == 0 ? &descriptor : NULL;
}

static const clap_plugin_t *create(const clap_plugin_factory_t *factory, const clap_host_t *host, const char *id)
{
	struct instance *self = strcmp(id, descriptor.id) ? NULL : calloc(1, sizeof *self);
	if (!self || !plugin_init(&self->plugin)) {
		free(self);
		return NULL;
	}
	self->host = host;
	self->clap = (clap_plugin_t){
		.desc = &descriptor, .plugin_data = self, .init = agree, .destroy = destroy, .activate = activate, .deactivate = do_nothing,
		.start_processing = agree, .stop_processing = do_nothing, .reset = reset, .process = process,
		.get_extension = get_extension, .on_main_thread = do_nothing,
	};
	return &self->clap;
}

static const void *get_factory(const char *id)
{
	static const clap_plugin_factory_t factory = {count_plugins, describe_plugin, create};
	return strcmp(id, CLAP_PLUGIN_FACTORY_ID) ? NULL : &factory;
}

static bool enter(const char *path) { return true; }
static void leave(void) {}

const clap_plugin_entry_t clap_entry = {CLAP_VERSION_INIT, enter, leave, get_factory};
