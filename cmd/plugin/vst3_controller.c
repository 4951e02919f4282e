#include "vst3.h"

void vst3_show_values(struct vst3 *v)
{
	for (int id = 0; id < PARAMETERS; id++) v->shown[id] = parameter_travel(&parameters[id], v->plugin.sliders[id].value);
}

// The component has the whole state.
static v3_result V3_API pass_over_state(void *self, struct v3_bstream **stream) { return V3_OK; }

static int32_t V3_API count_parameters(void *self) { return PARAMETERS + MIDI_PARAMETERS; }

static v3_result V3_API describe(void *self, int32_t index, struct v3_param_info *info)
{
	if (index < 0 || index >= count_parameters(self)) return V3_INVALID_ARG;
	if (index >= PARAMETERS) {
		char name[32];
		index -= PARAMETERS;
		*info = (struct v3_param_info){.param_id = FIRST_MIDI_ID + (v3_param_id)index, .default_normalised_value = MIDI_UNSET, .flags = V3_PARAM_IS_HIDDEN};
		snprintf(name, sizeof name, "MIDI CC %d|%d", index / MIDI_CONTROLS, index % MIDI_CONTROLS); // the name by which hosts know to leave it out
		vst3_widen(info->title, name);
		return V3_OK;
	}
	const struct parameter *p = &parameters[index];
	*info = (struct v3_param_info){
		.param_id = (v3_param_id)index, .default_normalised_value = parameter_travel(p, p->usual),
		.step_count = p->stepped ? (int32_t)(parameter_at(p, 1) - p->min) : 0,
		.flags = V3_PARAM_CAN_AUTOMATE | (p->choices ? V3_PARAM_IS_LIST : 0) | (p->wraps ? V3_PARAM_WRAP_AROUND : 0),
	};
	vst3_widen(info->title, p->name);
	vst3_widen(info->short_title, p->name);
	vst3_widen(info->units, p->unit);
	return V3_OK;
}

static double V3_API value_at(void *self, v3_param_id id, double travel) { return id < PARAMETERS ? parameter_at(&parameters[id], travel) : travel; }
static double V3_API travel_of(void *self, v3_param_id id, double value) { return id < PARAMETERS ? parameter_travel(&parameters[id], value) : value; }

static v3_result V3_API print(void *self, v3_param_id id, double travel, v3_str_128 wide)
{
	char text[128] = "-";
	if (id < PARAMETERS) parameter_print(&parameters[id], value_at(self, id, travel), false, text, sizeof text);
	vst3_widen(wide, text);
	return V3_OK;
}

static v3_result V3_API scan(void *self, v3_param_id id, int16_t *wide, double *travel)
{
	char text[128] = "";
	double value;
	for (size_t i = 0; i + 1 < sizeof text && wide[i]; i++) text[i] = (char)wide[i];
	if (id >= PARAMETERS || !parameter_scan(&parameters[id], text, &value)) return V3_FALSE;
	*travel = travel_of(self, id, value);
	return V3_OK;
}

static double V3_API get_travel(void *self, v3_param_id id) { return id < PARAMETERS ? VST3_OF(controller, self)->shown[id] : MIDI_UNSET; }

static v3_result V3_API set_travel(void *self, v3_param_id id, double travel)
{
	if (id < PARAMETERS) VST3_OF(controller, self)->shown[id] = travel;
	return V3_OK;
}

static v3_result V3_API set_handler(void *self, struct v3_component_handler **handler) { return V3_OK; }
static struct v3_plugin_view **V3_API create_no_view(void *self, const char *name) { return NULL; }

VST3_FACE(controller)
const struct v3_edit_controller vst3_controller = {
	VST3_UNKNOWN(controller), .initialize = vst3_initialize, .terminate = vst3_terminate,
	.set_component_state = pass_over_state, .set_state = pass_over_state, .get_state = pass_over_state,
	.get_parameter_count = count_parameters, .get_parameter_info = describe,
	.get_parameter_string_for_value = print, .get_parameter_value_for_string = scan,
	.normalised_parameter_to_plain = value_at, .plain_parameter_to_normalised = travel_of,
	.get_parameter_normalised = get_travel, .set_parameter_normalised = set_travel,
	.set_component_handler = set_handler, .create_view = create_no_view,
};

static v3_result V3_API find_midi_parameter(void *self, int32_t bus, int16_t channel, int16_t control, v3_param_id *id)
{
	if (bus != 0 || channel < 0 || channel >= 16 || control < 0 || control >= MIDI_CONTROLS) return V3_FALSE;
	*id = (v3_param_id)(FIRST_MIDI_ID + channel * MIDI_CONTROLS + control);
	return V3_TRUE;
}

VST3_FACE(mapping)
const struct v3_midi_mapping vst3_mapping = {VST3_UNKNOWN(mapping), .get_midi_controller_assignment = find_midi_parameter};
