// The module, its factory, and the component: buses, activation and state.
#include "vst3.h"

#include <stdlib.h>
#include <travesty/factory.h>

static const v3_tuid class_id = V3_ID(0x7A617761, 0x74726565, 0x9B1D4C52, 0xA3E87F06);

v3_result vst3_query(struct vst3 *v, const v3_tuid id, void **face)
{
	*face = NULL;
	if (v3_tuid_match(id, v3_funknown_iid) || v3_tuid_match(id, v3_plugin_base_iid) || v3_tuid_match(id, v3_component_iid)) *face = &v->component;
	if (v3_tuid_match(id, v3_audio_processor_iid)) *face = &v->processor;
	if (v3_tuid_match(id, v3_process_context_requirements_iid)) *face = &v->requirements;
	if (v3_tuid_match(id, v3_edit_controller_iid)) *face = &v->controller;
	if (v3_tuid_match(id, v3_midi_mapping_iid)) *face = &v->mapping;
	if (!*face) return V3_NO_INTERFACE;
	v->references++;
	return V3_OK;
}

uint32_t vst3_release(struct vst3 *v)
{
	uint32_t left = --v->references;
	if (left > 0) return left;
	plugin_destroy(&v->plugin);
	free(v);
	return 0;
}

v3_result V3_API vst3_initialize(void *self, struct v3_funknown **host) { return V3_OK; }
v3_result V3_API vst3_terminate(void *self) { return V3_OK; }

void vst3_widen(v3_str_128 wide, const char *utf8)
{
	size_t count = 0;
	for (const unsigned char *c = (const unsigned char *)utf8; *c && count + 1 < sizeof(v3_str_128) / sizeof *wide; count++) {
		unsigned code = *c & (*c < 0x80 ? 0x7f : 0x1f); // which does for characters of up to three bytes
		while ((*++c & 0xc0) == 0x80) code = code << 6 | (*c & 0x3f);
		wide[count] = (int16_t)code;
	}
	wide[count] = 0;
}

static v3_result V3_API get_controller_class(void *self, v3_tuid id) { return V3_NOT_IMPLEMENTED; }
static v3_result V3_API set_io_mode(void *self, int32_t mode) { return V3_NOT_IMPLEMENTED; }
static v3_result V3_API get_routing(void *self, struct v3_routing_info *in, struct v3_routing_info *out) { return V3_NOT_IMPLEMENTED; }

static int32_t V3_API count_buses(void *self, int32_t medium, int32_t direction)
{
	return (medium == V3_AUDIO && direction == V3_OUTPUT) || (medium == V3_EVENT && direction == V3_INPUT);
}

static v3_result V3_API describe_bus(void *self, int32_t medium, int32_t direction, int32_t index, struct v3_bus_info *info)
{
	if (index != 0 || !count_buses(self, medium, direction)) return V3_INVALID_ARG;
	*info = (struct v3_bus_info){medium, direction, medium == V3_AUDIO ? 2 : 16, {0}, V3_MAIN, V3_DEFAULT_ACTIVE};
	vst3_widen(info->bus_name, medium == V3_AUDIO ? "Out" : "MIDI");
	return V3_OK;
}

static v3_result V3_API activate_bus(void *self, int32_t medium, int32_t direction, int32_t index, v3_bool on)
{
	return index == 0 && count_buses(self, medium, direction) ? V3_OK : V3_INVALID_ARG;
}

static v3_result V3_API set_active(void *self, v3_bool on)
{
	struct vst3 *v = VST3_OF(component, self);
	if (on) plugin_activate(&v->plugin, v->setup.sample_rate, v->setup.max_block_size, v->setup.process_mode == V3_OFFLINE);
	return V3_OK; // VST3 has the refusal come with the setup
}

static int64_t read_stream(void *stream, void *bytes, size_t size)
{
	int32_t moved = 0;
	return (*(struct v3_bstream **)stream)->read(stream, bytes, (int32_t)size, &moved) == V3_OK ? moved : 0;
}

static int64_t write_stream(void *stream, void *bytes, size_t size)
{
	int32_t moved = 0;
	return (*(struct v3_bstream **)stream)->write(stream, bytes, (int32_t)size, &moved) == V3_OK ? moved : 0;
}

static v3_result V3_API set_state(void *self, struct v3_bstream **stream)
{
	struct vst3 *v = VST3_OF(component, self);
	if (!stream || !plugin_load(&v->plugin, read_stream, stream)) return V3_FALSE;
	vst3_show_values(v);
	return V3_OK;
}

static v3_result V3_API get_state(void *self, struct v3_bstream **stream)
{
	return stream && plugin_save(&VST3_OF(component, self)->plugin, write_stream, stream) ? V3_OK : V3_FALSE;
}

VST3_FACE(component)
static const struct v3_component component = {
	VST3_UNKNOWN(component), .initialize = vst3_initialize, .terminate = vst3_terminate,
	.get_controller_class_id = get_controller_class, .set_io_mode = set_io_mode, .get_routing_info = get_routing,
	.get_bus_count = count_buses, .get_bus_info = describe_bus, .activate_bus = activate_bus,
	.set_active = set_active, .set_state = set_state, .get_state = get_state,
};

static v3_result V3_API create(void *self, const v3_tuid class, const v3_tuid id, void **face)
{
	*face = NULL;
	if (!v3_tuid_match(class, class_id)) return V3_NO_INTERFACE;
	struct vst3 *v = calloc(1, sizeof *v);
	if (!v || !plugin_init(&v->plugin)) {
		free(v);
		return V3_NOMEM;
	}
	v->component = &component;
	v->processor = &vst3_processor;
	v->requirements = &vst3_requirements;
	v->controller = &vst3_controller;
	v->mapping = &vst3_mapping;
	v->setup = (struct v3_process_setup){V3_REALTIME, V3_SAMPLE_32, LONGEST_LEAD, 48000};
	v->references = 1;
	vst3_show_values(v);
	v3_result result = vst3_query(v, id, face);
	vst3_release(v);
	return result;
}

static v3_result V3_API factory_query(void *self, const v3_tuid id, void **face)
{
	bool known = v3_tuid_match(id, v3_funknown_iid) || v3_tuid_match(id, v3_plugin_factory_iid) || v3_tuid_match(id, v3_plugin_factory_2_iid);
	*face = known ? self : NULL;
	return known ? V3_OK : V3_NO_INTERFACE;
}

static uint32_t V3_API count_static_references(void *self) { return 1; }
static int32_t V3_API count_classes(void *self) { return 1; }

static v3_result V3_API describe_factory(void *self, struct v3_factory_info *info)
{
	*info = (struct v3_factory_info){.vendor = PLUGIN_NAME};
	return V3_OK;
}

static v3_result V3_API describe_class_fully(void *self, int32_t index, struct v3_class_info_2 *info)
{
	*info = (struct v3_class_info_2){
		.cardinality = INT32_MAX, .category = "Audio Module Class", .name = PLUGIN_NAME, .sub_categories = "Instrument|Synth",
		.vendor = PLUGIN_NAME, .version = PLUGIN_VERSION, .sdk_version = "VST 3.7.4",
	};
	memcpy(info->class_id, class_id, sizeof class_id);
	return index == 0 ? V3_OK : V3_INVALID_ARG;
}

static v3_result V3_API describe_class(void *self, int32_t index, struct v3_class_info *info)
{
	struct v3_class_info_2 full;
	v3_result result = describe_class_fully(self, index, &full);
	memcpy(info, &full, sizeof *info); // it starts with the same fields
	return result;
}

EXPORT const void *GetPluginFactory(void)
{
	static const struct v3_plugin_factory_2 table = {
		.query_interface = factory_query, .ref = count_static_references, .unref = count_static_references,
		.get_factory_info = describe_factory, .num_classes = count_classes, .get_class_info = describe_class,
		.create_instance = create, .get_class_info_2 = describe_class_fully,
	}, *const factory = &table;
	return &factory;
}

#if defined(_WIN32)
EXPORT bool InitDll(void) { return true; }
EXPORT bool ExitDll(void) { return true; }
#elif defined(__APPLE__)
EXPORT bool bundleEntry(void *bundle) { return true; }
EXPORT bool bundleExit(void) { return true; }
#else
EXPORT bool ModuleEntry(void *module) { return true; }
EXPORT bool ModuleExit(void) { return true; }
#endif
