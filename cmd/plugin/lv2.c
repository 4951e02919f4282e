#include "plugin.h"

#include <lv2/atom/util.h>
#include <lv2/buf-size/buf-size.h>
#include <lv2/core/lv2_util.h>
#include <lv2/midi/midi.h>
#include <lv2/options/options.h>
#include <lv2/state/state.h>
#include <lv2/time/time.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#define URI "urn:zawa:tree"

// The ports, as slidergen describes them.
enum { PORT_EVENTS, PORT_LEFT, PORT_RIGHT, PORT_LATENCY, PORT_FREEWHEELING, FIXED_PORTS, PORTS = FIXED_PORTS + PARAMETERS };

struct instance {
	struct plugin plugin;
	void *ports[PORTS];
	LV2_URID midi, object, position, speed, frame, real, whole, chunk, state;
	double rate;
	int block;
	bool moving, restored; // the transport; the state, since the last block
	int64_t run_in; // the transport's frame, which matters only under 0
};

// The usual block is better than the longest, which some hosts give as 8192 whatever they use.
static int find_block(const LV2_Options_Option *options, const LV2_URID_Map *map)
{
	const char *const keys[] = {LV2_BUF_SIZE__nominalBlockLength, LV2_BUF_SIZE__maxBlockLength};
	for (size_t i = 0; i < sizeof keys / sizeof *keys; i++)
		for (const LV2_Options_Option *o = options; o && o->key; o++)
			if (o->key == map->map(map->handle, keys[i]) && o->type == map->map(map->handle, LV2_ATOM__Int) && *(const int32_t *)o->value > 0)
				return *(const int32_t *)o->value;
	return LONGEST_LEAD;
}

static LV2_Handle instantiate(const LV2_Descriptor *descriptor, double rate, const char *bundle, const LV2_Feature *const *features)
{
	const LV2_URID_Map *map = lv2_features_data(features, LV2_URID__map);
	struct instance *self = map && plugin_can_play(rate, LONGEST_LEAD) ? calloc(1, sizeof *self) : NULL;
	if (!self || !plugin_init(&self->plugin)) {
		free(self);
		return NULL;
	}
	self->midi = map->map(map->handle, LV2_MIDI__MidiEvent);
	self->object = map->map(map->handle, LV2_ATOM__Object);
	self->position = map->map(map->handle, LV2_TIME__Position);
	self->speed = map->map(map->handle, LV2_TIME__speed);
	self->frame = map->map(map->handle, LV2_TIME__frame);
	self->whole = map->map(map->handle, LV2_ATOM__Long);
	self->real = map->map(map->handle, LV2_ATOM__Float);
	self->chunk = map->map(map->handle, LV2_ATOM__Chunk);
	self->state = map->map(map->handle, URI "#state");
	self->rate = rate;
	self->block = find_block(lv2_features_data(features, LV2_OPTIONS__options), map);
	return self;
}

static void connect_port(LV2_Handle handle, uint32_t port, void *data)
{
	struct instance *self = handle;
	if (port < PORTS) self->ports[port] = data;
}

static void activate(LV2_Handle handle)
{
	struct instance *self = handle;
	plugin_activate(&self->plugin, self->rate, self->block, self->plugin.stream.child.shared->offline);
}

static void follow_transport(struct instance *self, const LV2_Atom_Sequence *events)
{
	LV2_ATOM_SEQUENCE_FOREACH(events, e) {
		const LV2_Atom_Object *object = (const LV2_Atom_Object *)&e->body;
		const LV2_Atom *speed = NULL, *frame = NULL;
		if (e->body.type != self->object || object->body.otype != self->position) continue;
		lv2_atom_object_get(object, self->speed, &speed, self->frame, &frame, 0);
		if (speed && speed->type == self->real) self->moving = ((const LV2_Atom_Float *)speed)->body != 0;
		if (frame && frame->type == self->whole) self->run_in = ((const LV2_Atom_Long *)frame)->body;
	}
}

static void take_midi(struct instance *self, const LV2_Atom_Sequence *events)
{
	LV2_ATOM_SEQUENCE_FOREACH(events, e) {
		const uint8_t *bytes = (const uint8_t *)(e + 1);
		if (e->body.type == self->midi && e->body.size >= 2)
			plugin_midi(&self->plugin, (int)e->time.frames, bytes[0], bytes[1], e->body.size > 2 ? bytes[2] : 0);
	}
}

// A port counts only as it moves, or it would undo what a preset, a CC or the page has set.
static void take_ports(struct instance *self)
{
	const double rounding = 1e-4; // of the travel, as hosts save ports in text of a few digits
	for (uint32_t id = 0; id < PARAMETERS; id++) {
		const float *port = self->ports[FIXED_PORTS + id], was = self->plugin.sliders[id].port;
		if (!port || *port == was) continue;
		self->plugin.sliders[id].port = *port;
		if (self->restored && fabs(parameter_travel(&parameters[id], *port) - parameter_travel(&parameters[id], was)) < rounding) continue;
		plugin_set(&self->plugin, 0, id, *port);
	}
	self->restored = false;
}

static void run(LV2_Handle handle, uint32_t frames)
{
	struct instance *self = handle;
	const LV2_Atom_Sequence *events = self->ports[PORT_EVENTS];
	const float *freewheeling = self->ports[PORT_FREEWHEELING];
	float *latency = self->ports[PORT_LATENCY];
	if (latency) *latency = (float)plugin_latency(self->block);
	if (events) follow_transport(self, events);
	// Ardour gives no speed while it runs in.
	const bool rolling = (self->moving || self->run_in < 0) && plugin_is_in_song(&self->plugin, self->run_in, (int)frames);
	self->run_in = self->run_in < -(int64_t)frames ? self->run_in + frames : 0;
	plugin_begin(&self->plugin, freewheeling && *freewheeling > 0, rolling);
	take_ports(self);
	if (events) take_midi(self, events);
	plugin_render(&self->plugin, self->ports[PORT_LEFT], self->ports[PORT_RIGHT], (int)frames);
	for (uint32_t id = 0; id < PARAMETERS; id++) plugin_follow(&self->plugin, id);
}

static void cleanup(LV2_Handle handle)
{
	struct instance *self = handle;
	plugin_destroy(&self->plugin);
	free(self);
}

struct chunk {
	char *bytes;
	size_t size;
};

static int64_t write_chunk(void *stream, void *bytes, size_t size)
{
	struct chunk *chunk = stream;
	char *grown = realloc(chunk->bytes, chunk->size + size);
	if (!grown) return 0;
	memcpy(grown + chunk->size, bytes, size);
	chunk->bytes = grown;
	chunk->size += size;
	return (int64_t)size;
}

static int64_t read_chunk(void *stream, void *bytes, size_t size)
{
	struct chunk *chunk = stream;
	if (size > chunk->size) return 0;
	memcpy(bytes, chunk->bytes, size);
	*chunk = (struct chunk){chunk->bytes + size, chunk->size - size};
	return (int64_t)size;
}

static LV2_State_Status save(LV2_Handle handle, LV2_State_Store_Function store, LV2_State_Handle state, uint32_t flags, const LV2_Feature *const *features)
{
	struct instance *self = handle;
	struct chunk chunk = {0};
	LV2_State_Status status = LV2_STATE_ERR_UNKNOWN;
	if (plugin_save(&self->plugin, write_chunk, &chunk))
		status = store(state, self->state, chunk.bytes, chunk.size, self->chunk, LV2_STATE_IS_POD | LV2_STATE_IS_PORTABLE);
	free(chunk.bytes);
	return status;
}

static LV2_State_Status restore(LV2_Handle handle, LV2_State_Retrieve_Function retrieve, LV2_State_Handle state, uint32_t flags, const LV2_Feature *const *features)
{
	struct instance *self = handle;
	struct chunk chunk = {0};
	uint32_t type, its_flags;
	chunk.bytes = (char *)retrieve(state, self->state, &chunk.size, &type, &its_flags); // with none, the ports are all
	self->restored = chunk.bytes ? plugin_load(&self->plugin, read_chunk, &chunk) : plugin_load_defaults(&self->plugin);
	return self->restored ? LV2_STATE_SUCCESS : LV2_STATE_ERR_UNKNOWN;
}

static const void *extension_data(const char *uri)
{
	static const LV2_State_Interface state = {save, restore};
	return strcmp(uri, LV2_STATE__interface) ? NULL : &state;
}

LV2_SYMBOL_EXPORT const LV2_Descriptor *lv2_descriptor(uint32_t index)
{
	static const LV2_Descriptor descriptor = {URI, instantiate, connect_port, activate, run, NULL, cleanup, extension_data};
	return index == 0 ? &descriptor : NULL;
}
