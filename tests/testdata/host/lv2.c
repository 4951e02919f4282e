// An LV2 instance keeps the rate and block that it was made with. Its ports are saved before its own state.
#include "host.h"

#include <dlfcn.h>
#include <lv2/atom/forge.h>
#include <lv2/buf-size/buf-size.h>
#include <lv2/core/lv2.h>
#include <lv2/midi/midi.h>
#include <lv2/options/options.h>
#include <lv2/state/state.h>
#include <lv2/time/time.h>
#include <stdlib.h>

enum { EVENTS, LEFT, RIGHT, LATENCY, FREEWHEELING, FIXED_PORTS };

struct instance {
	const LV2_Descriptor *plugin;
	LV2_Handle handle;
	float latency, freewheeling, ports[MOST_PARAMETERS];
};

static LV2_URID urid(LV2_URID_Map_Handle handle, const char *uri)
{
	LV2_URID hash = 5381;
	while (*uri) hash = hash * 33 + (unsigned char)*uri++;
	return hash;
}

static LV2_URID_Map map = {NULL, urid};

static void *create(void *module, int rate, int block)
{
	struct instance *self = calloc(1, sizeof *self);
	if (!self) abort();
	LV2_Options_Option options[2] = {{.key = urid(NULL, LV2_BUF_SIZE__nominalBlockLength), .type = urid(NULL, LV2_ATOM__Int), .size = 4, .value = &block}};
	const LV2_Feature *features[] = {&(LV2_Feature){LV2_URID__map, &map}, &(LV2_Feature){LV2_OPTIONS__options, options}, NULL};
	self->plugin = ((LV2_Descriptor_Function)dlsym(module, "lv2_descriptor"))(0);
	self->handle = self->plugin->instantiate(self->plugin, rate, "", features);
	self->plugin->connect_port(self->handle, LATENCY, &self->latency);
	self->plugin->connect_port(self->handle, FREEWHEELING, &self->freewheeling);
	for (int id = clap_defaults(module, self->ports) - 1; id >= 0; id--) self->plugin->connect_port(self->handle, FIXED_PORTS + (uint32_t)id, &self->ports[id]);
	return self;
}

static void destroy(void *instance)
{
	struct instance *self = instance;
	self->plugin->cleanup(self->handle);
	free(self);
}

static bool activate(void *instance, int rate, int block)
{
	struct instance *self = instance;
	self->plugin->activate(self->handle);
	return true;
}

static void process(void *instance, const struct block *b)
{
	struct instance *self = instance;
	static uint64_t buffer[4 * MOST_EVENTS];
	LV2_Atom_Forge forge;
	LV2_Atom_Forge_Frame sequence, position;
	lv2_atom_forge_init(&forge, &map);
	lv2_atom_forge_set_buffer(&forge, (uint8_t *)buffer, sizeof buffer);
	lv2_atom_forge_sequence_head(&forge, &sequence, 0);
	lv2_atom_forge_frame_time(&forge, 0);
	lv2_atom_forge_object(&forge, &position, 0, urid(NULL, LV2_TIME__Position));
	lv2_atom_forge_key(&forge, urid(NULL, LV2_TIME__speed));
	lv2_atom_forge_float(&forge, b->rolling);
	lv2_atom_forge_pop(&forge, &position);
	for (const struct event *e = b->events; e < b->events + b->count; e++) {
		if (e->id >= 0) {
			self->ports[e->id] = (float)e->value;
			continue;
		}
		lv2_atom_forge_frame_time(&forge, e->frame);
		lv2_atom_forge_atom(&forge, sizeof e->midi, urid(NULL, LV2_MIDI__MidiEvent));
		lv2_atom_forge_write(&forge, e->midi, sizeof e->midi);
	}
	lv2_atom_forge_pop(&forge, &sequence);
	self->freewheeling = b->offline;
	self->plugin->connect_port(self->handle, EVENTS, buffer);
	self->plugin->connect_port(self->handle, LEFT, b->out[0]);
	self->plugin->connect_port(self->handle, RIGHT, b->out[1]);
	self->plugin->run(self->handle, (uint32_t)b->frames);
}

static int latency(void *instance) { return (int)((struct instance *)instance)->latency; }
static double shown(void *instance, int id) { return ((struct instance *)instance)->ports[id]; }
static void print(void *instance, int id, char *text, size_t size) { snprintf(text, size, "%g", shown(instance, id)); }

static LV2_State_Status store(LV2_State_Handle file, uint32_t key, const void *value, size_t size, uint32_t type, uint32_t flags)
{
	return fwrite(value, size, 1, file) ? LV2_STATE_SUCCESS : LV2_STATE_ERR_UNKNOWN;
}

static const void *retrieve(LV2_State_Handle file, uint32_t key, size_t *size, uint32_t *type, uint32_t *flags)
{
	static char value[1 << 20];
	*size = fread(value, 1, sizeof value, file);
	return *size ? value : NULL;
}

static const LV2_State_Interface *state_of(const struct instance *self) { return self->plugin->extension_data(LV2_STATE__interface); }

static bool save(void *instance, FILE *file)
{
	struct instance *self = instance;
	return fwrite(self->ports, sizeof self->ports, 1, file) && state_of(self)->save(self->handle, store, file, 0, NULL) == LV2_STATE_SUCCESS;
}

static bool load(void *instance, FILE *file)
{
	struct instance *self = instance;
	if (!fread(self->ports, sizeof self->ports, 1, file)) return false;
	for (int id = 0; id < MOST_PARAMETERS; id++) { // lilv saves ports as text, to eight places
		char text[64];
		snprintf(text, sizeof text, "%.8f", self->ports[id]);
		self->ports[id] = strtof(text, NULL);
	}
	return state_of(self)->restore(self->handle, retrieve, file, 0, NULL) == LV2_STATE_SUCCESS;
}

const struct format lv2 = {create, destroy, activate, process, latency, shown, print, save, load};
